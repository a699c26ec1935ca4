import { concat, type Hex, keccak256, type LocalAccount, stringToHex } from 'viem'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import { messageRelayerRole } from '../../network/ismp/roles.ts'
import type { Keyring } from '../../network/protocol.ts'
import { yarRelayerRole } from '../../network/yar/deployment.ts'
import type { Config } from '../config/config.ts'
import type { OutsideChain } from './outsideChain.ts'

/** The config's keys, by role. */
export function createKeyring(
  { hub, yarSigner }: Config,
  chains: readonly OutsideChain[],
): Keyring {
  // The hub takes messages unsigned, so a relayer with no key at all can still feed it.
  const firstSigner =
    chains.find(({ signer }) => signer)?.signer ?? hub.admin ?? generatePrivateKey()
  const derive = (role: string): Hex | undefined =>
    hub.validatorSecret && keccak256(concat([hub.validatorSecret, stringToHex(role)]))

  function keyOf(role: string, chainId?: number): Hex | undefined {
    if (role === 'admin') return hub.admin ?? derive(role)
    if (role === yarRelayerRole) return yarSigner
    if (chainId !== undefined) return chains.find(({ id }) => id === chainId)?.signer ?? firstSigner
    // The hub credits a GET's fee to this account, so it must be one that the user holds.
    return role === messageRelayerRole ? firstSigner : (derive(role) ?? firstSigner)
  }

  const accounts = new Map<Hex, LocalAccount>()
  return (role, chainId) => {
    const key = keyOf(role, chainId)
    if (!key) throw new Error(`The config has no key for ${role}.`)
    const account = accounts.get(key) ?? privateKeyToAccount(key)
    accounts.set(key, account)
    return account
  }
}
