// The work that every engine gets, under Node or in a page. An engine is
// `{ request, hasSyncSend?, settle? }` on chain 31401, where the first dev account has coin.
import { encodeFunctionData, erc20Abi, numberToHex, parseGwei } from 'viem'
import { privateKeyToAccount } from 'viem/accounts'
import { devKeys } from '../../worker/network/accounts.ts'
import { check, median, medianOf, time } from './timing.ts'

export const chainId = 31401
export const sender = privateKeyToAccount(devKeys[0])

const runs = 3
const transfersPerRun = 500
/** About 19 million gas. */
const churnRounds = 138_000n

/** A different account for each index. */
export const recipient = (index) => numberToHex(0x1_0000 + index, { size: 20 })

export const transferData = (index) =>
  encodeFunctionData({ abi: erc20Abi, functionName: 'transfer', args: [recipient(index), 1000n] })

function sign(transaction) {
  const fees = { maxFeePerGas: parseGwei('10'), maxPriorityFeePerGas: 1n }
  return sender.signTransaction({ chainId, ...fees, ...transaction })
}

async function send({ request, hasSyncSend }, raw) {
  if (hasSyncSend) return request({ method: 'eth_sendRawTransactionSync', params: [raw] })
  const hash = await request({ method: 'eth_sendRawTransaction', params: [raw] })
  return request({ method: 'eth_getTransactionReceipt', params: [hash] })
}

export async function deployToken(engine, { bytecode }) {
  const receipt = await send(engine, await sign({ nonce: 0, gas: 3_000_000n, data: bytecode }))
  return receipt.contractAddress
}

const call = ({ request }, to, data) =>
  request({ method: 'eth_call', params: [{ to, data, gas: numberToHex(25_000_000) }, 'latest'] })

/**
 * Transactions a second: over all runs, and in the first, when the node is `fresh`. `results` must be
 * the same on every engine.
 */
export async function transfers(engine, token) {
  const to = await deployToken(engine, token)
  const results = []
  const rates = []
  for (let run = 0; run < runs; run++) {
    const indexes = Array.from({ length: transfersPerRun }, (_, at) => run * transfersPerRun + at)
    const signed = await Promise.all(
      indexes.map((index) =>
        sign({ to, nonce: index + 1, gas: 99_000n, data: transferData(index) }),
      ),
    )
    const ms = await time(async () => {
      for (const raw of signed) {
        const { status, blockNumber, gasUsed, logs } = await send(engine, raw)
        check(status === '0x1', 'each transfer succeeds')
        results.push([blockNumber, gasUsed, ...logs.flatMap((log) => [...log.topics, log.data])])
      }
      await engine.settle?.()
    })
    rates.push(transfersPerRun / (ms / 1000))
  }
  const balanceOf = { abi: erc20Abi, functionName: 'balanceOf', args: [sender.address] }
  results.push(await call(engine, to, encodeFunctionData(balanceOf)))
  return { figure: median(rates), fresh: rates[0], results }
}

/** Milliseconds for one call. Each has its own seed, so that no cache can answer it. */
export async function compute(engine, token) {
  const to = await deployToken(engine, token)
  const results = []
  const figure = await medianOf(runs, (run) => {
    const args = [BigInt(run), churnRounds]
    const data = encodeFunctionData({ abi: token.abi, functionName: 'churn', args })
    return time(async () => results.push(await call(engine, to, data)))
  })
  return { figure, results }
}
