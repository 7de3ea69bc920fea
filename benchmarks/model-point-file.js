/** The bytes of a CSV book with a point for each policy, the same on every run. */
export function modelPointFile(points, { quoted = false } = {}) {
  let state = 1;
  const below = (count) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % count;
  };
  const lines = ['name,reserve,count,guaranteedRate,reserveLoading,expensePerPolicy,age,sex,seniority'];
  for (let i = 1; i <= points; i++) {
    const name = quoted ? `"Policy, ${i}"` : `P${i}`;
    const rates = [below(8) / 200, (5 + below(4)) / 1000];
    lines.push(
      [name, (below(2e7) / 100).toFixed(2), 1, ...rates, 90, 25 + below(60), 'FM'[below(2)], below(30)].join(),
    );
  }
  return Buffer.from(`${lines.join('\n')}\n`);
}
