export interface Payment {
  readonly time: number;
  /** The length of the period that ends at `time`. */
  readonly accrual: number;
}

/** Regular payments counted back from `end`, so that only the first period may be short. */
export function paymentSchedule(start: number, end: number, paymentsPerYear: number): Payment[] {
  const count = Math.max(1, Math.ceil((end - start) * paymentsPerYear - 1e-9));
  return Array.from({ length: count }, (_, index) => {
    const time = end - (count - 1 - index) / paymentsPerYear;
    return { time, accrual: index === 0 ? time - start : 1 / paymentsPerYear };
  });
}
