export interface ChartSeries {
  readonly label: string;
  /** A colour token of the theme. */
  readonly color: string;
  readonly dashed?: boolean;
  /** One for each x. The line breaks at a null, and runs on past an undefined. */
  readonly values: readonly (number | null | undefined)[];
}

/** A labelled upright line. */
export interface ChartMark {
  readonly x: number;
  readonly label: string;
}
