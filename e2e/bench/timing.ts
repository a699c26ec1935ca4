export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)]
}

/** In milliseconds. */
export async function time(work) {
  const start = performance.now()
  await work()
  return performance.now() - start
}

/** The median of `runs` measurements, taken one after another. */
export async function medianOf(runs, measure) {
  const figures = []
  for (let run = 0; run < runs; run++) figures.push(await measure(run))
  return median(figures)
}

/** For code that also runs in a page, where `node:assert` is missing. */
export function check(isTrue, expectation) {
  if (!isTrue) throw new Error(`Expected that ${expectation}.`)
}
