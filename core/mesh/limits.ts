export const MAX_VERTICES = 100_000;
/** In a file, before welding. Some exporters give each triangle its own three vertices. */
export const MAX_FILE_VERTICES = 12 * MAX_VERTICES;
export const MAX_TRIANGLES = 4 * MAX_VERTICES;
/** Above this, simulating and training are slow enough to offer simplification. */
export const DENSE_VERTICES = 5000;
export const MAX_POLYGON_CORNERS = 10_000;
/** The largest that stay within MAX_VERTICES. */
export const MAX_SHEET_RESOLUTION = 316;
export const MAX_BALL_RESOLUTION = 128;
/** Fewer cells leave no room for a neck and sleeves. */
export const TSHIRT_RESOLUTION = { least: 8, usual: 14, most: 64 };
