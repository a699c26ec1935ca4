// Pays 1 wei again and again on a devnet in the given folder, printing the count of those acknowledged.
import { createDevnet } from 'crossyard/devnet'
import { createWalletClient } from 'viem'

const [persist, to] = process.argv.slice(2)
const devnet = await createDevnet({ persist, chains: { alpha: {} } })
const chain = devnet.chains.alpha
const wallet = createWalletClient({
  account: devnet.accounts[0],
  chain,
  transport: devnet.transport(chain.id),
})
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
