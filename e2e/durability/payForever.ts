// Pays 1 wei again and again on a devnet in the given folder, printing the count of those acknowledged.
import { createDevnet } from '../../worker/devnet/node.ts'
import { walletOf } from '../support/devnet.ts'

const [persist, to] = process.argv.slice(2)
const devnet = await createDevnet({ persist, chains: { alpha: {} } })
const wallet = walletOf(devnet, devnet.chains.alpha)
try {
  for (let count = 1; ; count++) {
    await wallet.sendTransaction({
      to,
      value: 1n,
      data: `0x${'ab'.repeat(20_000)}`,
      gas: 1_000_000n,
    })
    console.log(count)
  }
} catch (error) {
  console.log(error.walk((cause) => cause.name.startsWith('Storage'))?.name ?? error)
  await devnet.close()
}
