// Apart from the drawing code, so that a user's type checker never loads Plot's declarations, which need d3's.

export interface ReportChart {
  /** Serves as a file name. No two charts of one result share it. */
  readonly name: string;
  readonly title: string;
  /** How to read it. */
  readonly description: string;
  /** A standalone document that needs no font, style sheet or script. */
  readonly svg: string;
}
