import { type Address, parseEther } from 'viem'
import { amountLiteral, literal, objectLiteral, withImports } from '../../../lib/snippet.ts'
import { type Creation, findCreations } from '../../../network/creations.ts'
import { devnet, ismpVersion, para, paraOptions } from '../../../network/devnet.ts'
import { samples } from '../../../network/samples.ts'
import { chainLiteral, type Draft, type Quote, walletLiteral } from './draft.ts'

/** What the page's network has, and a new one lacks, beyond the sample contracts. */
export type Extras = { creations: Creation[]; coin: bigint }

/** A built-in account's first balance, less its gas. */
const startingCoin = parseEther('9990')

const largestPour = parseEther('1000000')

export async function readExtras({ uses = [] }: Draft, { needs }: Quote): Promise<Extras> {
  const own = uses.filter(({ chain, address }) => chain !== para && !sampleAt(address))
  const creations = await Promise.all(
    own.map(({ chain, address }) => findCreations(chain, address)),
  )
  const coin = needs.reduce((sum, { token, amount }) => (token ? sum : sum + amount), 0n)
  return { creations: creations.flat(), coin }
}

function sampleAt(address: Address): (typeof samples)[number] | undefined {
  return samples.find((sample) => sample.address === address)
}

/** The options that differ from the defaults, of those that the message needs. */
function optionsLiteral({ needsPara }: Draft): string {
  const { type, id, modules } = paraOptions
  if (ismpVersion === 1 && !needsPara) return ''
  return objectLiteral({
    ismp: ismpVersion === 1 ? undefined : `{ version: ${ismpVersion} }`,
    moduleChains: needsPara
      ? `{\n    para: { type: '${type}', id: ${id}, modules: ${literal(modules)} },\n  }`
      : undefined,
  })
}

function deployStatement({ name, chain, data, value }: Creation): string {
  const fields = {
    to: `${chainLiteral(chain)}.contracts.create2Deployer.address`,
    data: literal(data),
    value: value ? amountLiteral(value, chain.nativeCurrency) : undefined,
  }
  // A name is the user's text, which must not end the comment.
  return `// Deploys ${name.replace(/\W/g, '_')} afresh, at the address that it has in the playground.
await ${walletLiteral(chain)}.sendTransaction(${objectLiteral(fields)})`
}

function setUpOf({ uses = [] }: Draft, { creations, coin }: Extras): string[] {
  const sampleCreations = uses.flatMap(({ chain, address }) => {
    const sample = chain !== para && sampleAt(address)
    return sample ? { name: sample.name, chain, address, data: sample.call.data } : []
  })
  const all = [...sampleCreations, ...creations]
  const byPlace = new Map(all.map((one) => [`${one.chain.id} ${one.address}`, one]))
  const value = amountLiteral(largestPour, { decimals: 18 })
  const faucet = `await devnet.faucet(wallet.account.address, { value: ${value} })`
  return [...(coin > startingCoin ? [faucet] : []), ...[...byPlace.values()].map(deployStatement)]
}

/** A whole program. For an address that is not a built-in account's, it signs with the first. */
export function programOf(
  draft: Draft,
  sender: Address,
  extras: Extras = { creations: [], coin: 0n },
): string {
  const account = devnet.accounts.findIndex(({ address }) => address === sender)
  const opening = `const devnet = await createDevnet(${optionsLiteral(draft)})
const walletOn = (chain, account = devnet.accounts[${Math.max(account, 0)}]) =>
  createWalletClient({ account, chain, transport: devnet.transport(chain.id) })
const wallet = ${walletLiteral(draft.from)}`
  const ending = `${draft.code}
const { outcome } = await waitForMessage(devnet.clients, { message, timeout: 60_000 })
console.log(outcome)
await devnet.close()`
  return withImports([opening, ...setUpOf(draft, extras), ending].join('\n\n'))
}
