import type { DevnetChain } from 'crossyard/devnet'
import type { Address } from 'viem'
import type { Suggest } from '../../lib/abiForm.ts'
import { alpha, beta } from '../../network/devnet.ts'

/** First values for a form, from its parameters' names: system contracts, a chain, the user. */
export function suggestions(chain: DevnetChain, user: Address): Suggest {
  const contracts = Object.entries({ ...chain.contracts, host: chain.contracts.ismpHost })
  return ({ name = '', type }) => {
    const word = name.replaceAll('_', '').toLowerCase()
    if (type === 'address') {
      const [, contract] = contracts.find(([key]) => key.toLowerCase() === word) ?? []
      if (contract && 'address' in contract) return contract.address
      return /owner|holder|account/.test(word) ? user : undefined
    }
    if (!type.startsWith('uint')) return undefined
    if (word.endsWith('chainid')) return String((chain === beta ? alpha : beta).id)
    return word === 'timeout' || word === 'fee' ? '0' : undefined
  }
}
