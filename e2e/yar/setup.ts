import { createTestClient, createWalletClient, getAddress, getContract, publicActions } from 'viem'
import { afterAll, afterEach, beforeEach } from 'vitest'
import {
  getMessageStatus,
  getMessages,
  yarHubAbi,
  yarRequestAbi,
  yarResponseAbi,
} from '../../sdk/index.ts'
import { createDevnet } from '../../worker/devnet/node.ts'
import { systemAccount } from '../../worker/network/accounts.ts'
import { yarRelayerRole } from '../../worker/network/yar/deployment.ts'
import { walletOf } from '../support/devnet.ts'
import { compileFile } from '../support/solidity.ts'

export const relayerAccount = systemAccount(yarRelayerRole)

/** An address with no key, code or coin. */
export const newcomer = '0x1234567890123456789012345678901234567890'

/** One devnet for a test file. Each test starts from the state that the file's top level left. */
export async function setUpYar(options = {}) {
  const devnet = await createDevnet(options)
  let snapshot = '0x'
  beforeEach(async () => {
    await devnet.settle()
    snapshot = await devnet.snapshot()
  })
  afterEach(async () => {
    await devnet.revert(snapshot)
    for (const { id } of Object.values(devnet.chains))
      await devnet.provider(id).request({ method: 'evm_setAutomine', params: [true] })
    await devnet.relayers.resume()
  })
  afterAll(() => devnet.close())

  const wallet = (chain, account) => walletOf(devnet, chain, account)
  const at = (chain, address, abi, account) =>
    getContract({
      address,
      abi,
      client: { public: devnet.client(chain.id), wallet: wallet(chain, account) },
    })
  const system = (name, abi) => (chain, account) =>
    at(chain, chain.contracts[name].address, abi, account)
  const statusOf = (message) => getMessageStatus(devnet.clients, { message })

  return {
    devnet,
    ...devnet.chains,
    wallet,
    at,
    statusOf,
    request: system('yarRequest', yarRequestAbi),
    response: system('yarResponse', yarResponseAbi),
    hub: (account) => system('yarHub', yarHubAbi)(devnet.chains.yar, account),
    node: (chain) =>
      createTestClient({ chain, mode: 'anvil', transport: devnet.transport(chain.id) }).extend(
        publicActions,
      ),
    /** A wallet whose node signs, as with a browser extension. */
    unlocked: (chain, account) =>
      createWalletClient({ chain, account, transport: devnet.transport(chain.id) }),
    balanceOf: (chain, address) => devnet.client(chain.id).getBalance({ address }),
    /** The status of a message once the relayer has done all that it can. */
    async settled(sending) {
      const message = await sending
      await devnet.settle()
      return statusOf(message)
    },
    async messageIn(sending) {
      const [message] = await getMessages(devnet.clients, { hash: await sending })
      return message
    },
    async deploy(chain, file, name, args = [], account = undefined) {
      const { abi, bytecode } = compileFile(`e2e/contracts/yar/${file}.sol`)[name]
      const hash = await wallet(chain, account).deployContract({ abi, bytecode, args })
      const { contractAddress } = await devnet.client(chain.id).getTransactionReceipt({ hash })
      return at(chain, getAddress(contractAddress), abi, account)
    },
  }
}

/** Replaces the protocol's contracts with ones that have only the selectors of YAR's own. */
export async function useBaselineContracts({ devnet, deploy, node, alpha }) {
  const names = {
    yarRequest: 'BaselineRequest',
    yarResponse: 'BaselineResponse',
    yarHub: 'BaselineHub',
  }
  for (const [key, name] of Object.entries(names)) {
    const model = await deploy(
      alpha,
      'Baseline',
      name,
      [relayerAccount.address],
      devnet.accounts[9],
    )
    const bytecode = await node(alpha).getCode({ address: model.address })
    for (const chain of Object.values(devnet.chains))
      if (chain.contracts[key])
        await node(chain).setCode({ address: chain.contracts[key].address, bytecode })
  }
}

/** Deploys apps that behave as YAR's own on each of `chains`, and returns their addresses by name. */
export async function deployBaselineApps({ devnet, deploy }, chains) {
  const addresses = {}
  for (const name of ['Messenger', 'Erc20Bridge', 'Erc721Bridge', 'Erc1155Bridge'])
    for (const chain of chains) {
      const args = [chain.contracts.yarRequest.address, chain.contracts.yarResponse.address]
      const app = await deploy(chain, 'BaselineApps', `Baseline${name}`, args, devnet.accounts[8])
      addresses[`yar${name}`] = { address: app.address }
    }
  return addresses
}
