import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'
import { postText } from '../../worker/cli/outside/postText.ts'
import { failure, faults, json } from './hostedNode/faults.ts'
import { behind, narrowLogs, pruned, rollup, withoutEip1559 } from './hostedNode/habits.ts'
import { seededRandom } from './random.ts'

export { faults, hang } from './hostedNode/faults.ts'

const overHttp = (url) => async (request) => {
  const { body } = await postText(url, JSON.stringify({ ...request, jsonrpc: '2.0', id: 1 }))
  const { result, error } = JSON.parse(body)
  return error ? Promise.reject(error) : result
}

/**
 * A proxy on loopback that makes `target`, a URL or a provider, behave like a hosted node. It has no
 * tracing. A test may change each habit at any time, as a member of the result:
 *
 * - `lag(request, random)`: how many blocks the backend that takes this request is behind
 * - `widestRange`: the most blocks in a log query
 * - `keptStates`: for how many blocks before the head it has the state
 * - `requestsPerSecond`: beyond them it answers HTTP 429
 * - `failureRate`: the share of requests that meet one of `faults`, as `seed` picks them
 * - `choose(request, path)`: may return a fault, to answer in the node's place
 * - `rollup`: `{ l1Fee, perByte, operatorFee, hasOracle }`
 * - `eip1559: false`
 *
 * `requests` counts the requests by method, and `injected` the random faults by kind.
 */
export async function startHostedNode(target, habits = {}) {
  const node = { requests: {}, injected: {}, refusedRanges: 0, ...habits }
  const upstream = typeof target === 'string' ? overHttp(target) : (call) => target.request(call)
  const random = seededRandom(habits.seed ?? 1)
  const count = (tally, key) => Object.assign(tally, { [key]: (tally[key] ?? 0) + 1 })
  let second = { began: 0, requests: 0 }

  function chooseFault(request, path) {
    if (/^(debug|trace)_/.test(request.method)) return failure(-32601, 'method not allowed', 403)
    if (Date.now() - second.began >= 1000) second = { began: Date.now(), requests: 0 }
    if (++second.requests > node.requestsPerSecond) return faults.rateLimit
    const chosen = node.choose?.(request, path)
    if (chosen || !node.failureRate || random(1e6) >= node.failureRate * 1e6) return chosen
    const kinds = Object.keys(faults)
    const kind = kinds[random(kinds.length)]
    count(node.injected, kind)
    return faults[kind]
  }

  function answer({ id, method, params }, lag) {
    const backend = [
      lag > 0 && behind(lag),
      node.keptStates !== undefined && pruned(node.keptStates),
      node.widestRange && narrowLogs(node.widestRange, () => node.refusedRanges++),
      node.rollup && rollup(node.rollup),
      node.eip1559 === false && withoutEip1559,
    ].reduce((inner, habit) => (habit ? habit(inner) : inner), upstream)
    return backend({ method, params }).then(
      (result) => ({ jsonrpc: '2.0', id, result: result ?? null }),
      ({ code, message, data }) => ({ jsonrpc: '2.0', id, error: { code, message, data } }),
    )
  }

  async function serve(incoming, response) {
    const body = JSON.parse(await text(incoming))
    const batch = [body].flat()
    for (const { method } of batch) count(node.requests, method)
    const forward = async () => {
      const lag = node.lag?.(batch[0], random)
      const answers = await Promise.all(batch.map((request) => answer(request, lag)))
      return Array.isArray(body) ? answers : answers[0]
    }
    const fault = chooseFault(batch[0], incoming.url)
    return fault ? fault(response, batch[0], forward) : json(response, await forward())
  }

  const server = createServer((incoming, response) =>
    serve(incoming, response).catch(() => response.destroy()),
  )
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const url = `http://127.0.0.1:${server.address().port}`
  return Object.assign(node, { url, stop: () => server.close().closeAllConnections() })
}
