import { startAnvil } from '../support/anvil.ts'
import { chainId, openTestChain } from '../support/chain.ts'

/** Our chain and anvil, asked in bare JSON-RPC. Each answers `{ result }` or `{ error }`. */
export async function startNodes(options = {}) {
  const anvil = await startAnvil({ chainId, args: ['--timestamp', '1700000000'], ...options })
  const node = await openTestChain(options)

  const ours = (method, params = []) =>
    node.handler({ method, params }).then(
      (result) => ({ result }),
      ({ code, message }) => ({ error: { code, message } }),
    )
  async function theirs(method, params = []) {
    const response = await fetch(anvil.url, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }),
    })
    const { result, error } = await response.json()
    return error ? { error } : { result }
  }
  return { ours, theirs, stop: anvil.stop }
}

/** A node's `ask` as a function that gives the result, or throws. */
export function strictly(ask) {
  return async (method, ...params) => {
    const { result, error } = await ask(method, params)
    if (error) throw new Error(`${method}: ${error.message}`)
    return result
  }
}
