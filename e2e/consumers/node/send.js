import { dispatchPost, sendYarTx, waitForMessage } from 'crossyard'
import { createDevnet } from 'crossyard/devnet'
import { createWalletClient, parseEther } from 'viem'

// On disk, so that the store's prebuilt addon is loaded too.
const devnet = await createDevnet({ persist: 'network' })
const { alpha, beta } = devnet.chains
const [account] = devnet.accounts
const walletOn = (chain) =>
  createWalletClient({ account, chain, transport: devnet.transport(chain.id) })

// A contract of one STOP, which accepts any call.
const hash = await walletOn(beta).sendTransaction({ data: '0x60016000f3' })
const { contractAddress } = await devnet.client(beta.id).getTransactionReceipt({ hash })

const bob = '0x0000000000000000000000000000000000000B0b'
const messages = [
  await sendYarTx(walletOn(alpha), { targetChain: beta, target: bob, value: parseEther('1') }),
  await dispatchPost(walletOn(alpha), { targetChain: beta, to: contractAddress, body: '0x1234' }),
]
for (const message of messages)
  console.log(message.protocol, (await waitForMessage(devnet.clients, { message })).outcome)
console.log('bob', String(await devnet.client(beta.id).getBalance({ address: bob })))
await devnet.close()
