/** A chart that stands alone, as one SVG document. */
export interface ReportChart {
  /** Such as `'waterfall'`. No two charts of a result share one, and it is safe as a file's name. */
  readonly name: string;
  /** Also written inside the picture. */
  readonly title: string;
  /** A sentence or two on what it shows, also written inside it. */
  readonly description: string;
  /** The whole document, as text. */
  readonly svg: string;
}
