import { createPublicClient, custom, toHex } from 'viem'

/** 90 days of 2 s blocks. */
const added = 3_888_000

/** A client whose chain has gone on with empty blocks. It counts its `logQueries`. */
export function withLongHistory(node, { widestRange = 10_000, onQuery } = {}) {
  async function request({ method, params }) {
    const head = await node.request({ method: 'eth_getBlockByNumber', params: ['latest', false] })
    const after = (tag) => Number(tag) - Number(head.number)
    if (method === 'eth_blockNumber') return toHex(Number(head.number) + added)
    if (method === 'eth_getBlockByNumber' && after(params[0]) > 0) {
      const timestamp = toHex(Number(head.timestamp) + 2 * after(params[0]))
      return { ...head, number: params[0], timestamp }
    }
    if (method !== 'eth_getLogs') return node.request({ method, params })
    client.logQueries++
    onQuery?.(client.logQueries)
    const [{ fromBlock, toBlock }] = params
    if (toBlock - fromBlock >= widestRange) throw new Error('query exceeds max block range')
    if (after(fromBlock) > 0) return []
    const filter = { ...params[0], toBlock: after(toBlock) > 0 ? head.number : toBlock }
    return node.request({ method, params: [filter] })
  }
  const transport = custom({ request }, { retryCount: 0 })
  const client = Object.assign(createPublicClient({ chain: node.chain, transport }), {
    logQueries: 0,
  })
  return client
}
