const show = (value) =>
  value.toLocaleString(
    'en-US',
    value < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 },
  )

// Each function makes one line of the table, as its cells.

function line(work, figure, unit, target = '', isMet = undefined) {
  const verdict = isMet === undefined ? '' : isMet ? 'yes' : '**no**'
  return { work, ours: `${show(figure)} ${unit}`, beside: '', ratio: '', target, verdict }
}

/** `bound` is `{ least }` or `{ most }` for `figure / other`, or empty where there is no target. */
export function comparison(work, figure, unit, [name, other], { least, most } = {}) {
  const ratio = figure / other
  const [target, isMet] = least
    ? [`≥ ${least}×`, ratio >= least]
    : most
      ? [`≤ ${show(most)}×`, ratio <= most]
      : []
  return {
    ...line(work, figure, unit, target, isMet),
    beside: `${name}: ${show(other)}`,
    ratio: `${show(ratio)}×`,
  }
}

export function limit(work, figure, unit, most) {
  return line(work, figure, unit, most ? `≤ ${most} ${unit}` : 'none', figure <= most)
}

export const heading =
  '| Work | Crossyard | Beside | Ratio | Target | Met |\n|---|---|---|---|---|---|'

export function toMarkdown({ work, ours, beside, ratio, target, verdict }) {
  return `| ${[work, ours, beside, ratio, target, verdict].join(' | ')} |`
}
