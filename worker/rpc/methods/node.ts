import * as v from 'valibot'
import { max, min } from '../../../sdk/utils/bigints.ts'
import type { ExecutedBlock } from '../../chain/blocks/block.ts'
import type { Header } from '../../chain/blocks/header.ts'
import { hashOf, toBytes, toHex, toQuantity } from '../../chain/bytes.ts'
import type { Chain } from '../../chain/chain.ts'
import { limits } from '../../chain/limits.ts'
import { gasPriceAt } from '../../chain/transaction.ts'
import { requireBlock } from '../blockIds.ts'
import type { RpcContext } from '../context.ts'
import { toJson } from '../formatters.ts'
import { method, type RpcMethods } from '../handler.ts'
import { suggestGasPrice, suggestTip } from '../requests.ts'
import { type BlockNumber, blockNumber, data, list, uint64 } from '../schemas.ts'

const percentiles = v.pipe(
  list(v.pipe(v.number('expected a number'), v.minValue(0), v.maxValue(100)), 100),
  v.check(
    (values) => values.every((value, index) => value >= (values[index - 1] ?? 0)),
    'expected rising percentiles',
  ),
)

/** What the node is, and what it charges. */
export function nodeMethods({ chain }: RpcContext): RpcMethods {
  // Hardhat's helpers and OpenZeppelin's plugins know a dev node by how this begins.
  const clientVersion = 'anvil/crossyard'
  const instanceId = toHex(crypto.getRandomValues(new Uint8Array(32)))
  return {
    web3_clientVersion: method({}, () => clientVersion),
    anvil_metadata: method({}, () => ({
      clientVersion,
      chainId: chain.config.id,
      instanceId,
      latestBlockHash: chain.head.hash,
      latestBlockNumber: Number(chain.head.header.number),
    })),
    anvil_nodeInfo: method({}, () => nodeInfo(chain)),
    anvil_getGenesisTime: method({}, async () =>
      Number((await requireBlock(chain, 0n)).header.timestamp),
    ),
    web3_sha3: method({ data }, ({ data }) => hashOf(toBytes(data))),
    net_version: method({}, () => String(chain.config.id)),
    net_listening: method({}, () => true),
    net_peerCount: method({}, () => toQuantity(0)),
    eth_chainId: method({}, () => toQuantity(chain.config.id)),
    eth_syncing: method({}, () => false),
    eth_mining: method({}, () => chain.mining !== 'manual'),
    eth_hashrate: method({}, () => toQuantity(0)),
    eth_coinbase: method({}, () => chain.nextHeader().miner),
    eth_gasPrice: method({}, () => toQuantity(suggestGasPrice(chain))),
    eth_maxPriorityFeePerGas: method({}, () => toQuantity(suggestTip(chain))),
    eth_baseFee: method({}, () => toQuantity(chain.nextHeader().baseFeePerGas)),
    eth_blobBaseFee: method({}, () => toQuantity(chain.engine.blobBaseFee(chain.nextHeader()))),
    eth_feeHistory: method(
      {
        blockCount: uint64,
        newestBlock: blockNumber,
        rewardPercentiles: v.optional(percentiles, []),
      },
      ({ blockCount, newestBlock, rewardPercentiles }) =>
        feeHistory(chain, min(blockCount, limits.feeHistoryBlocks), newestBlock, rewardPercentiles),
    ),
  }
}

function nodeInfo(chain: Chain): unknown {
  const { hash, header } = chain.head
  const { id, hardfork } = chain.config
  const { baseFeePerGas: baseFee, gasLimit } = chain.nextHeader()
  return {
    currentBlockNumber: toQuantity(header.number),
    currentBlockTimestamp: Number(header.timestamp),
    currentBlockHash: hash,
    hardFork: hardfork.charAt(0).toUpperCase() + hardfork.slice(1),
    transactionOrder: 'fees',
    environment: {
      ...toJson({ baseFee, gasLimit, gasPrice: suggestGasPrice(chain) }),
      chainId: id,
    },
    forkConfig: { forkUrl: null, forkBlockNumber: null, forkRetryBackoff: null },
  }
}

async function feeHistory(
  chain: Chain,
  count: bigint,
  newestBlock: BlockNumber,
  rewardPercentiles: readonly number[],
): Promise<unknown> {
  const { engine, history } = chain
  const newest = await requireBlock(chain, newestBlock)
  const oldest = max(0n, newest.header.number + 1n - count)
  const headers: Header[] = []
  const reward: string[][] = []
  const pacer = engine.pacer()
  for (let number = oldest; number <= newest.header.number; number++) {
    await pacer.pauseIfDue()
    const block = await requireBlock(chain, number)
    headers.push(block.header)
    reward.push(tipsAt(block, rewardPercentiles).map(toQuantity))
  }

  const following = (await history.blockAt(newest.header.number + 1n))?.header ?? chain.nextHeader()
  const priced = [...headers, following]
  return {
    oldestBlock: toQuantity(oldest),
    baseFeePerGas: priced.map(({ baseFeePerGas }) => toQuantity(baseFeePerGas)),
    baseFeePerBlobGas: priced.map((header) => toQuantity(engine.blobBaseFee(header))),
    gasUsedRatio: headers.map(({ gasUsed, gasLimit }) => Number(gasUsed) / Number(gasLimit)),
    blobGasUsedRatio: headers.map(
      ({ blobGasUsed }) => Number(blobGasUsed) / Number(engine.maxBlobGasPerBlock),
    ),
    ...(rewardPercentiles.length > 0 && { reward }),
  }
}

/** The tips paid at percentiles of a block's gas. */
function tipsAt(block: ExecutedBlock, rewardPercentiles: readonly number[]): bigint[] {
  const { baseFeePerGas, gasUsed } = block.header
  let gasSoFar = 0
  const steps = block.transactions
    .map((transaction, index) => ({
      tip: gasPriceAt(transaction, baseFeePerGas) - baseFeePerGas,
      gas: Number(block.receipts[index]?.gasUsed),
    }))
    .sort((a, b) => Number(a.tip - b.tip))
    .map(({ tip, gas }) => {
      gasSoFar += gas
      return { tip, upTo: gasSoFar }
    })
  return rewardPercentiles.map(
    (percent) => steps.find(({ upTo }) => upTo * 100 >= Number(gasUsed) * percent)?.tip ?? 0n,
  )
}
