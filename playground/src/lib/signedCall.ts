/** A signed call holds JSON as text, and a module's arguments as text inside that. */
export function unfoldCall(call: unknown): unknown {
  if (!call || typeof call !== 'object' || !('payload' in call)) return call
  return { ...call, payload: unfold(call.payload) }
}

function unfold(text: unknown): unknown {
  if (typeof text !== 'string') return text
  try {
    return JSON.parse(text, (key, value) => {
      if (key === 'args') return unfold(value)
      return typeof value?.$bigint === 'string' ? BigInt(value.$bigint) : value
    })
  } catch {
    // Anyone may sign any text.
    return text
  }
}
