// Each habit takes a node, as a function from a request to its result, and gives a worse one.
import {
  decodeFunctionData,
  parseAbi,
  parseTransaction,
  recoverTransactionAddress,
  size,
  toHex,
} from 'viem'

const refuse = (message, code = -32000) => Promise.reject({ code, message })
const isNumber = (tag) => /^0x[0-9a-f]{1,16}$/i.test(tag)
const headOf = async (node) => Number(await node({ method: 'eth_blockNumber' }))

/** Where each method that reads state takes its block. */
const stateBlockAt = {
  eth_call: 1,
  eth_createAccessList: 1,
  eth_estimateGas: 1,
  eth_getBalance: 1,
  eth_getCode: 1,
  eth_getTransactionCount: 1,
  eth_getProof: 2,
  eth_getStorageAt: 2,
}

/** A backend that lacks the last `blocks` blocks. It cuts a log query short, with no error. */
export const behind = (blocks) => (node) => async (request) => {
  const { method, params = [] } = request
  const head = Math.max((await headOf(node)) - blocks, 0)
  const resolve = (tag = 'latest') => (['latest', 'pending'].includes(tag) ? toHex(head) : tag)
  const isAhead = (tag) => isNumber(tag) && Number(tag) > head

  if (method === 'eth_blockNumber') return toHex(head)
  if (method in stateBlockAt) {
    const at = stateBlockAt[method]
    if (isAhead(params[at])) return refuse('header not found')
    return node({ method, params: Object.assign([...params], { [at]: resolve(params[at]) }) })
  }
  if (method === 'eth_getLogs') {
    const [{ blockHash, fromBlock, toBlock }] = params
    if (blockHash) {
      const block = await node({ method: 'eth_getBlockByHash', params: [blockHash, false] })
      return isAhead(block?.number) ? refuse('unknown block') : node(request)
    }
    if (isAhead(fromBlock)) return []
    const last = isAhead(toBlock) ? toHex(head) : resolve(toBlock)
    return node({
      method,
      params: [{ ...params[0], fromBlock: resolve(fromBlock), toBlock: last }],
    })
  }
  const isByNumber = ['eth_getBlockByNumber', 'eth_getBlockReceipts'].includes(method)
  const result = await node(
    isByNumber ? { method, params: params.with(0, resolve(params[0])) } : request,
  )
  const one = Array.isArray(result) ? result[0] : result
  return isAhead(one?.blockNumber ?? one?.number) ? null : result
}

export const narrowLogs = (widest, onRefusal) => (node) => async (request) => {
  const [{ fromBlock, toBlock } = {}] = request.method === 'eth_getLogs' ? request.params : []
  if (!isNumber(fromBlock)) return node(request)
  const last = isNumber(toBlock) ? Number(toBlock) : await headOf(node)
  if (last - Number(fromBlock) < widest) return node(request)
  onRefusal()
  return refuse('query exceeds max block range', -32602)
}

/** It keeps the state of the head and of the `kept` blocks before it. */
export const pruned = (kept) => (node) => async (request) => {
  const block = request.params?.[stateBlockAt[request.method]]
  if (!isNumber(block) || Number(block) >= (await headOf(node)) - kept) return node(request)
  return refuse(`missing trie node ${block} (path ) state ${block} is not available, not found`)
}

export const withoutEip1559 = (node) => async (request) => {
  const { method, params } = request
  if (['eth_feeHistory', 'eth_maxPriorityFeePerGas', 'eth_fillTransaction'].includes(method))
    return refuse(`the method ${method} does not exist/is not available`, -32601)
  if (method === 'eth_sendRawTransaction' && parseTransaction(params[0]).type !== 'legacy')
    return refuse('transaction type not supported')
  const result = await node(request)
  const isAffected = result && /^eth_get(BlockBy|TransactionReceipt)/.test(method)
  return isAffected ? { ...result, baseFeePerGas: undefined, effectiveGasPrice: undefined } : result
}

const oracle = '0x420000000000000000000000000000000000000f'
const oracleAbi = parseAbi([
  'function getL1Fee(bytes) view returns (uint256)',
  'function getOperatorFee(uint256) view returns (uint256)',
])

/**
 * Each transaction also pays `l1Fee`, and `perByte` for its calldata, as its receipt says. With
 * `hasOracle` the OP Stack's oracle tells the fees in advance, `operatorFee` included. The sender must
 * hold them, but the node behind does not take them.
 */
export const rollup =
  ({ l1Fee = 0n, perByte = 0n, operatorFee = 0n, hasOracle = true }) =>
  (node) =>
  async (request) => {
    const { method, params } = request
    const feeFor = (data = '0x') => l1Fee + perByte * BigInt(size(data))
    const withFee = async (receipt) => {
      const sent = await node({
        method: 'eth_getTransactionByHash',
        params: [receipt.transactionHash],
      })
      const operator = operatorFee ? { operatorFeeConstant: toHex(operatorFee) } : {}
      return { ...receipt, l1Fee: toHex(feeFor(sent.input)), ...operator }
    }

    if (method === 'eth_call' && hasOracle && params[0].to?.toLowerCase() === oracle) {
      const { functionName, args } = decodeFunctionData({ abi: oracleAbi, data: params[0].data })
      const fee = functionName === 'getL1Fee' ? feeFor(parseTransaction(args[0]).data) : operatorFee
      return toHex(fee, { size: 32 })
    }
    if (method === 'eth_sendRawTransaction') {
      const { data, gas, value = 0n, gasPrice, maxFeePerGas } = parseTransaction(params[0])
      const sender = await recoverTransactionAddress({ serializedTransaction: params[0] })
      const balance = BigInt(await node({ method: 'eth_getBalance', params: [sender, 'latest'] }))
      if (balance < value + gas * (maxFeePerGas ?? gasPrice) + feeFor(data) + operatorFee)
        return refuse('insufficient funds for gas * price + value')
    }
    const result = await node(request)
    if (method === 'eth_getTransactionReceipt' && result) return withFee(result)
    if (method === 'eth_getBlockReceipts' && result) return Promise.all(result.map(withFee))
    return result
  }
