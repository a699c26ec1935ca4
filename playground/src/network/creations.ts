import { type Address, type Chain, getCreate2Address, type Hex, slice } from 'viem'
import { alpha, devnet } from './devnet.ts'

/** The transaction to the CREATE2 deployer that made a contract. It does the same on any network. */
export type Creation = { name: string; chain: Chain; address: Address; data: Hex; value?: bigint }

const deployer = alpha.contracts.create2Deployer.address

/** How the user's contract at `address` was made, after those that it names, as its libraries. */
export async function findCreations(chain: Chain, address: Address): Promise<Creation[]> {
  const listed = (await devnet.contracts.list()).filter(({ chainId }) => chainId === chain.id)
  const seen = new Set<Address>()
  const creations: Creation[] = []

  async function addNamedIn(data: Hex): Promise<void> {
    for (const { name, address } of listed) {
      if (seen.has(address) || !data.includes(address.slice(2).toLowerCase())) continue
      seen.add(address)
      const transaction = await findTransaction(chain, address)
      if (!transaction) continue
      await addNamedIn(transaction.data)
      creations.push({ name, chain, address, ...transaction })
    }
  }
  await addNamedIn(address.toLowerCase() as Hex)
  return creations
}

async function findTransaction(
  chain: Chain,
  address: Address,
): Promise<Pick<Creation, 'data' | 'value'> | undefined> {
  const client = devnet.client(chain.id)
  let [without, blockNumber] = [0n, await client.getBlockNumber({ cacheTime: 0 })]
  while (blockNumber - without > 1n) {
    const middle = (without + blockNumber) / 2n
    if (await client.getCode({ address, blockNumber: middle })) blockNumber = middle
    else without = middle
  }
  const { transactions } = await client.getBlock({ blockNumber, includeTransactions: true })
  const creates = (input: Hex): Address =>
    getCreate2Address({ from: deployer, salt: slice(input, 0, 32), bytecode: slice(input, 32) })
  const found = transactions.find(
    ({ to, input }) => to === deployer.toLowerCase() && creates(input) === address,
  )
  return found && { data: found.input, value: found.value }
}
