/**
 * The few rows whose values speak for a whole column. A field is a range, perhaps of whole numbers, a set of codes or
 * free text. So it holds in every row if it does for the least, the greatest, one fraction and each other value.
 * Checking every record would take longer than all the rest of the reading.
 */
export class Witnesses {
  private least = Infinity;
  private greatest = -Infinity;
  private leastRow = -1;
  private greatestRow = -1;
  private fractionRow = -1;
  private readonly others = new Map<unknown, number>();

  constructor(private readonly isFreeText: boolean) {}

  see(value: unknown, row: number): void {
    if (typeof value !== 'number' || !Number.isFinite(value)) {
      const kind = this.isFreeText && typeof value === 'string' ? '' : value;
      if (!this.others.has(kind)) this.others.set(kind, row);
      return;
    }
    if (value < this.least) {
      this.least = value;
      this.leastRow = row;
    }
    if (value > this.greatest) {
      this.greatest = value;
      this.greatestRow = row;
    }
    if (this.fractionRow < 0 && !Number.isInteger(value)) this.fractionRow = row;
  }

  rows(): number[] {
    return [this.leastRow, this.greatestRow, this.fractionRow, ...this.others.values()].filter((row) => row >= 0);
  }
}
