import { createDevnet } from 'crossyard/devnet'
import { erc20Abi } from 'viem'
import * as artifacts from '../artifacts.ts'
import { deployApp, latency, networkOf, post, received } from '../messageWork.ts'
import { check, time } from '../timing.ts'

const postsPerTransaction = 100

/** POSTs a second: one at a time, then for each of `counts`, sent together. */
export async function run(_folder, ...counts) {
  const devnet = await createDevnet()
  const network = networkOf(devnet)
  const { source, target } = network
  const ping = await deployApp(target, artifacts.ping)
  const burst = await deployApp(source, artifacts.burst)
  const feeToken = { ...source.chain.contracts.feeToken, abi: erc20Abi }
  const { address } = source.account
  const funds = await source.readContract({
    ...feeToken,
    functionName: 'balanceOf',
    args: [address],
  })
  await source.writeContract({
    ...feeToken,
    functionName: 'transfer',
    args: [burst.address, funds / 2n],
  })

  const rates = [1000 / (await latency(network, () => post(network, ping)))]
  const args = [target.chain.id, ping.address, postsPerTransaction]
  for (const count of counts.map(Number)) {
    const before = await received(network, ping)
    const ms = await time(async () => {
      for (let sent = 0; sent < count; sent += postsPerTransaction)
        await source.writeContract({ ...burst, functionName: 'send', args, gas: 16_000_000n })
      await devnet.settle()
    })
    check((await received(network, ping)) - before === BigInt(count), 'each POST arrives once')
    rates.push(count / (ms / 1000))
  }
  return rates
}
