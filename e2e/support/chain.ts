import {
  type Abi,
  type Address,
  createTestClient,
  custom,
  defineChain,
  getAddress,
  type Hex,
  parseEther,
  publicActions,
  type Transport,
  walletActions,
} from 'viem'
import { mnemonicToAccount } from 'viem/accounts'
import { Chain } from '../../worker/chain/chain.ts'
import { Clock } from '../../worker/chain/clock.ts'
import type { ChainConfig, Genesis } from '../../worker/chain/config.ts'
import { createChainRpc } from '../../worker/rpc/chainRpc.ts'
import { createMemoryStore } from '../../worker/store/memoryStore.ts'
import { type Store, substore } from '../../worker/store/store.ts'

const mnemonic = 'test test test test test test test test test test test junk'

export const alice = mnemonicToAccount(mnemonic, { addressIndex: 0 })
export const bob = mnemonicToAccount(mnemonic, { addressIndex: 1 })

export const chainId = 31337

/** One client for public, wallet and anvil actions, which sends from `alice`. */
export function clientOn(transport: Transport) {
  const chain = defineChain({
    id: chainId,
    name: 'Test',
    nativeCurrency: { name: 'Ether', symbol: 'ETH', decimals: 18 },
    rpcUrls: { default: { http: [] } },
  })
  const settings = { chain, transport, account: alice, cacheTime: 0, pollingInterval: 10 }
  return createTestClient({ ...settings, mode: 'anvil' })
    .extend(publicActions)
    .extend(walletActions)
}

export type TestClient = ReturnType<typeof clientOn>

export type TestChainOptions = Partial<ChainConfig> & { store?: Store; genesis?: Partial<Genesis> }

/** One chain and its RPC, with no network around it. `alice` and `bob` are unlocked and funded. */
export async function openTestChain(options: TestChainOptions = {}) {
  const { store = createMemoryStore(), genesis, ...config } = options
  const clock = await Clock.open(substore(store, 'clock'))
  const funds = { balance: parseEther('10000') }
  const chain = await Chain.open({
    config: { id: chainId, hardfork: 'osaka', finalityDepth: 2, ...config },
    store: substore(store, 'chain'),
    settings: substore(store, 'settings'),
    clock,
    genesis: () => ({
      timestamp: 1_700_000_000n,
      deployer: alice.address,
      contracts: [],
      calls: [],
      ...genesis,
      accounts: { [alice.address]: funds, [bob.address]: funds, ...genesis?.accounts },
    }),
  })
  const lines: string[] = []
  const onConsoleLog = (line: string): void => void lines.push(line)
  const handler = createChainRpc({ chain, clock, accounts: [alice, bob], onConsoleLog })
  const client = clientOn(custom({ request: (request) => handler(request) }, { retryCount: 0 }))
  const rpc = (method: string, ...params: unknown[]) => handler({ method, params })
  return { chain, clock, store, handler, rpc, client, lines }
}

export async function deploy(
  client: TestClient,
  { abi, bytecode }: { abi: Abi; bytecode: Hex },
  args: readonly unknown[] = [],
): Promise<Address> {
  const hash = await client.deployContract({ abi, bytecode, args })
  const { contractAddress, status } = await client.waitForTransactionReceipt({ hash })
  if (status !== 'success' || !contractAddress) throw new Error('The deployment failed.')
  return getAddress(contractAddress)
}
