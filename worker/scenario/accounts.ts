import { type Address, type LocalAccount, parseEther, stringToBytes } from 'viem'
import { privateKeyToAccount } from 'viem/accounts'
import { hashOf, lowerCase } from '../chain/bytes.ts'

export const startingBalance = parseEther('100')

/** The accounts of a scenario. A name always gives the same key. */
export class Accounts {
  readonly #byName = new Map<string, LocalAccount>()

  signer(name: string): LocalAccount {
    const account = this.#byName.get(name) ?? privateKeyToAccount(hashOf(stringToBytes(name)))
    this.#byName.set(name, account)
    return account
  }

  address(name: string): Address {
    return lowerCase(this.signer(name).address)
  }
}
