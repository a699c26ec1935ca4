import { type Address, type Hex, toHex } from 'viem'
import { mnemonicToAccount, privateKeyToAddress } from 'viem/accounts'
import { CrossyardError } from '../../../sdk/errors/base.ts'
import { systemAccount } from '../../network/accounts.ts'
import { consensusRelayerRole, messageRelayerRole } from '../../network/ismp/roles.ts'
import { yarRelayerRole } from '../../network/yar/deployment.ts'
import type { Config } from '../config/config.ts'
import { isLoopback } from '../urls.ts'

/** A key, what the user calls it, and the nodes on which it would be used. */
export type KeyUse = { name: string; key: Hex | undefined; urls: readonly URL[] }

const mnemonic = `${'test '.repeat(11)}junk`
/** Hardhat's number. anvil and the devnet have the first ten. */
const publicAccounts = 20

function listPublicAddresses(): Address[] {
  const roles = ['admin', yarRelayerRole, messageRelayerRole, consensusRelayerRole]
  const parent = mnemonicToAccount(mnemonic, { path: "m/44'/60'/0'/0" }).getHdKey()
  const keys = Array.from({ length: publicAccounts }, (_, at) => parent.deriveChild(at).privateKey)
  return [
    ...keys.flatMap((key) => (key ? privateKeyToAddress(toHex(key)) : [])),
    ...roles.map((role) => systemAccount(role).address),
  ]
}

/** Throws if a key that everyone knows would be used on a node that others can reach. */
export function refuseDevKeys(uses: readonly KeyUse[]): void {
  let known: Address[] | undefined
  const faults = uses.flatMap(({ name, key, urls }) => {
    const remote = urls.find((url) => !isLoopback(url))
    if (!key || !remote) return []
    known ??= listPublicAddresses()
    if (!known.includes(privateKeyToAddress(key))) return []
    return `${name} is a public dev key, and ${remote.host} is not a loopback node.`
  })
  if (faults.length > 0)
    throw new CrossyardError('DevKeyError', faults.join('\n'), {
      advice:
        'Anyone can take what such a key holds. Use your own, or insist with --allow-dev-keys.',
    })
}

export function keyUsesOf({ chains, hub, yarSigner }: Config): KeyUse[] {
  const urls = chains.flatMap((chain) => chain.urls)
  return [
    ...chains.map(({ key, signer, urls }) => ({
      name: `${key}.signer`,
      key: signer,
      urls: hub.url ? [...urls, hub.url] : urls,
    })),
    { name: 'yar_relayer.signer', key: yarSigner, urls },
    { name: 'hyperbridge.signer', key: hub.admin, urls },
    { name: 'hyperbridge.validator_secret', key: hub.validatorSecret, urls },
  ]
}
