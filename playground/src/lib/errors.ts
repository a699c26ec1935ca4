import { BaseError } from 'viem'

/** What a person typed or chose cannot be used. The message says how to put it right. */
export class InputError extends Error {
  override name = 'InputError'
}

/** The cause in a sentence or two, without viem's dump of the request. */
export function describeError(error: unknown): string {
  if (!(error instanceof BaseError)) return error instanceof Error ? error.message : String(error)
  const { shortMessage, details, metaMessages = [] } = error
  const dumpAt = metaMessages.findIndex((line) => /^(.* Arguments|Contract Call):/.test(line))
  const advice = dumpAt < 0 ? metaMessages : metaMessages.slice(0, dumpAt)
  // For a node's refusal, viem's own sentence only names the class of error.
  const cause = details && !shortMessage.includes(details) ? [details] : []
  const isGeneric = /^(Missing or i|I)nvalid param|^An (unknown|internal)/.test(shortMessage)
  const lines = isGeneric && details ? cause : [shortMessage, ...advice]
  return lines.join(' ').replace(/\s+/g, ' ').trim()
}
