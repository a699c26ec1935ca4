// The messages that every network gets. A network is `{ clients, source, target }`, the last two
// being wallets.
import { dispatchPost, sendYarTx, waitForMessage } from 'crossyard'
import { createWalletClient, publicActions, stringToHex } from 'viem'
import { recipient } from './chainWork.ts'
import { check, medianOf, time } from './timing.ts'

const warmUpRuns = 5
const runs = 15

export function walletOn(chain, transport, account) {
  return createWalletClient({ account, chain, transport, pollingInterval: 10 }).extend(
    publicActions,
  )
}

export function networkOf(devnet) {
  const [source, target] = [devnet.chains.alpha, devnet.chains.beta].map((chain) =>
    walletOn(chain, devnet.transport(chain.id), devnet.accounts[1]),
  )
  return { clients: devnet.clients, source, target }
}

/** Deploys a contract whose constructor takes the chain's ISMP host. */
export async function deployApp(wallet, { abi, bytecode }) {
  const args = [wallet.chain.contracts.ismpHost.address]
  const hash = await wallet.deployContract({ abi, bytecode, args })
  const { contractAddress: address } = await wallet.waitForTransactionReceipt({ hash })
  return { address, abi }
}

export const post = ({ source, target }, { address }) =>
  dispatchPost(source, { targetChain: target.chain, to: address, body: stringToHex('hello') })

export const received = ({ target }, ping) =>
  target.readContract({ ...ping, functionName: 'received' })

/** The median milliseconds from the call that sends to the final status. */
export async function latency({ clients }, send) {
  const once = () =>
    time(async () => {
      const { outcome } = await waitForMessage(clients, { message: await send() })
      check(outcome === 'delivered', 'each message is delivered')
    })
  await medianOf(warmUpRuns, once)
  return medianOf(runs, once)
}

export async function messages(network, pingArtifact) {
  const { source, target } = network
  const ping = await deployApp(target, pingArtifact)
  const coin = { targetChain: target.chain, target: recipient(0), value: 1n }
  return {
    yar: await latency(network, () => sendYarTx(source, coin)),
    post: await latency(network, () => post(network, ping)),
    results: [await target.getBalance({ address: coin.target }), await received(network, ping)].map(
      String,
    ),
  }
}
