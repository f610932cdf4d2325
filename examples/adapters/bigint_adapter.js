// Exact brute force with BigInt fractions. Run: ridgevol check -- node bigint_adapter.js
const gcd = (a, b) => { while (b) [a, b] = [b, a % b]; return a < 0n ? -a : a; };
const reduced = (p, q) => { const g = gcd(p, q); return [p / g, q / g]; };
const add = ([a, b], [c, d]) => reduced(a * d + c * b, b * d);
const mul = ([a, b], [c, d]) => reduced(a * c, b * d);
const sum = (terms) => terms.reduce(add, [0n, 1n]);
const parse = (text) => text.split("/").map(BigInt);
const range = (n) => [...Array(n).keys()];
const subsets = (n) => range(2 ** n).map((bits) => range(n).filter((i) => (bits >> i) & 1));

// The minor on these rows and columns, by Laplace's expansion.
const minor = (m, [row, ...rows], columns) => row === undefined ? [1n, 1n] : sum(
  columns.map((c, j) =>
    mul(mul([j % 2 ? -1n : 1n, 1n], m[row][c]), minor(m, rows, columns.filter((b) => b !== c)))));

function answer({ op, instance }) {
  const { k, ell, include, exclude } = instance;
  const [v, z] = [instance.vectors.map((row) => row.map(parse)), instance.z.map(parse)];
  const [n, d, lambda] = [v.length, v[0].length, parse(instance.lambda)];
  if (n > 12) return { skip: "too many subsets for brute force" };
  if (z.length !== n || v.some((row) => row.length !== d) || [lambda, ...z].some(([p]) => p < 0n)
      || instance.ell_prime >= ell || [...include, ...exclude].some((i) => i < 0 || i >= n))
    return { refuse: "a field is out of range" };
  const weight = (s, order) => {
    const scatter = range(d).map((a) => range(d).map((b) =>
      sum([a === b ? lambda : [0n, 1n], ...s.map((i) => mul(v[i][a], v[i][b]))])));
    const kept = subsets(d).filter((axes) => axes.length === order);
    return s.map((i) => z[i]).reduce(mul, sum(kept.map((axes) => minor(scatter, axes, axes))));
  };
  const sets = subsets(n).filter((s) =>
    (instance.support === "exactly" ? s.length === k : s.length <= k)
    && include.every((i) => s.includes(i)) && !exclude.some((i) => s.includes(i)));
  const weights = sets.map((s) => weight(s, ell));
  const [p, q] = sum(weights);
  if (p === 0n) return { refuse: "no subset has positive weight" };
  const share = (terms) => mul(sum(terms), [q, p]).join("/");
  if (op === "normalizer") return { result: `${p}/${q}` };
  if (op === "marginals")
    return { result: range(n).map((i) => share(weights.filter((_, j) => sets[j].includes(i)))) };
  return { result: share(sets.map((s) => weight(s, instance.ell_prime))) };
}

const ops = ["normalizer", "marginals", "objective_bound"];
require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const request = JSON.parse(line);
  const hello = { result: { name: "JavaScript BigInt", arithmetic: "exact", ops } };
  console.log(JSON.stringify({ id: request.id, ...(request.op === "hello" ? hello : answer(request)) }));
});
