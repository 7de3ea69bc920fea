// Apart from the drawing code, so that a user's type checker never loads Plot's declarations, which need d3's.

/** A chart that stands alone, as one SVG document. */
export interface ReportChart {
  /** Such as `'waterfall'`. No two charts of a result share one, and it is safe as a file's name. */
  readonly name: string;
  /** Also written inside the picture. */
  readonly title: string;
  /** A sentence or two on what it shows, also written inside it. */
  readonly description: string;
  /** A standalone document that needs no font, style sheet or script. */
  readonly svg: string;
}
