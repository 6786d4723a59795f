export function zero(): i32 {
  return 0;
}
