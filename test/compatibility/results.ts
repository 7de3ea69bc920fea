// Results that a program builds by hand, from the fields that release 1.0.0 gave them.
import type * as kit from 'solvency-kit';

type Later = 'precision' | 'rounding';
type WithoutWarnings<Result> = Omit<Result, Later | 'warnings'>;

export const valuation = (fields: WithoutWarnings<kit.FundValuation>): kit.FundValuation => fields;
export const spread = (fields: WithoutWarnings<kit.OwnFundsDistribution>): kit.OwnFundsDistribution => fields;
export const durations = (fields: WithoutWarnings<kit.FundDurations>): kit.FundDurations => fields;
export const trace = (fields: WithoutWarnings<kit.FundTrace>): kit.FundTrace => fields;
export const market = (fields: WithoutWarnings<kit.MarketScr>): kit.MarketScr => fields;
export const whole = (fields: WithoutWarnings<kit.StandardFormulaScr>): kit.StandardFormulaScr => fields;
export const validation = (fields: WithoutWarnings<kit.MonitorValidation>): kit.MonitorValidation => fields;
export const future = (fields: Omit<kit.FutureScr, Later>): kit.FutureScr => fields;
export const nested = (fields: Omit<kit.NestedScr, Later>): kit.NestedScr => fields;
export const regressed = (fields: Omit<kit.LsmcScr, Later>): kit.LsmcScr => fields;
export const replicated = (fields: Omit<kit.ReplicatedScr, Later>): kit.ReplicatedScr => fields;
export const calibration: kit.SolvencyMonitor['calibration'] = { method: 'given', transitions: 8 };
