import { createDevnet } from 'crossyard/devnet'
import { numberToHex } from 'viem'
import { token } from '../artifacts.ts'
import { chainId, deployToken, sender, transferData } from '../chainWork.ts'
import { check, median, medianOf, time } from '../timing.ts'

const stride = 100

/** Grows one network on disk, and takes its measure at each of `lengths` transactions. */
export async function run(folder, ...lengths) {
  let devnet = await createDevnet({ persist: folder })
  const request = (method, ...params) => devnet.provider(chainId).request({ method, params })
  const to = await deployToken({ request: devnet.provider(chainId).request }, token)
  let length = 0
  let peakHeap = 0

  // Unsigned, since signing 50,000 would take longer than the rest, and the same at any length.
  async function transfer(index) {
    const transaction = { from: sender.address, to, data: transferData(index) }
    const hash = await request('eth_sendUnsignedTransaction', { ...transaction, gas: '0x20000' })
    check((await request('eth_getTransactionReceipt', hash)).status === '0x1', 'it succeeds')
  }

  async function grow() {
    for (let added = 0; added < stride; added++) await transfer(length++)
    await devnet.settle()
  }

  // Garbage is left out: how much of it V8 lets pile up depends on the machine's memory.
  function weighHeap() {
    globalThis.gc()
    const { heapUsed, external } = process.memoryUsage()
    peakHeap = Math.max(peakHeap, heapUsed + external)
  }

  async function snapshotAndRevert() {
    const start = performance.now()
    const id = await devnet.snapshot()
    const taking = performance.now() - start
    await transfer(length)
    return taking + (await time(() => devnet.revert(id).then(devnet.settle)))
  }

  async function reopen() {
    await devnet.close()
    return time(async () => {
      devnet = await createDevnet({ persist: folder })
      check((await request('eth_blockNumber')) === numberToHex(length + 1), 'no block is lost')
      await devnet.settle()
    })
  }

  const figures = []
  for (const wanted of lengths.map(Number)) {
    const strides = []
    while (length < wanted) {
      strides.push(await time(grow))
      if (length % 2500 === 0) weighHeap()
    }
    figures.push({
      transaction: median(strides.slice(-10)) / stride,
      revert: await medianOf(41, snapshotAndRevert),
      reopen: await medianOf(11, reopen),
    })
  }
  await devnet.close()
  return { figures, peakHeap }
}
