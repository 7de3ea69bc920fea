export function fixedWeight({ weight }) {
  return () => weight;
}
