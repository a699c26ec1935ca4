import { EventEmitter } from 'node:events'
import { getBytes, Wallet } from 'ethers'

const refusal = (code, message) => Object.assign(new Error(message), { code })

/**
 * A browser extension on Ethereum mainnet that keeps MetaMask's rules. It signs with ethers, so the
 * devnet's verifier is checked against another implementation of EIP-712.
 */
export class StandInWallet extends EventEmitter {
  key = Wallet.createRandom()
  isPermitted = false
  refusesNext = false
  methods = []
  signed = []

  async request({ method, params = [] }) {
    this.methods.push(method)
    if (method === 'eth_chainId') return '0x1'
    if (method === 'eth_accounts') return this.#accounts()
    if (method === 'eth_requestAccounts') {
      if (!this.isPermitted) this.#prompt()
      this.isPermitted = true
      return this.#accounts()
    }
    if (method === 'personal_sign') {
      this.#promptAs(params[1])
      return this.key.signMessage(getBytes(params[0]))
    }
    if (method === 'eth_signTypedData_v4') return this.#signTypedData(params[0], params[1])
    throw refusal(4200, `The stand-in has no ${method}.`)
  }

  switchAccount() {
    this.key = Wallet.createRandom()
    this.emit('accountsChanged', this.#accounts())
  }

  #accounts() {
    return this.isPermitted ? [this.key.address.toLowerCase()] : []
  }

  #signTypedData(address, json) {
    const typedData = JSON.parse(json)
    const { domain, message } = typedData
    const { EIP712Domain, ...types } = typedData.types
    if (domain.chainId !== undefined && Number(domain.chainId) !== 1)
      throw refusal(
        -32603,
        `Provided chainId "${domain.chainId}" must match the active chainId "1"`,
      )
    // MetaMask hashes the domain by this type, so a field that it leaves out is not signed.
    if (String(EIP712Domain.map(({ name }) => name)) !== String(Object.keys(domain)))
      throw refusal(-32602, 'EIP712Domain does not describe the domain.')
    this.#promptAs(address)
    this.signed.push(typedData)
    return this.key.signTypedData(domain, types, message)
  }

  #promptAs(address) {
    if (!this.#accounts().includes(address.toLowerCase()))
      throw refusal(4100, 'The requested account has not been authorized by the user.')
    this.#prompt()
  }

  #prompt() {
    if (!this.refusesNext) return
    this.refusesNext = false
    throw refusal(4001, 'User denied the request.')
  }
}

/** Puts the wallet in a page as an extension would, by EIP-6963. With `isLate`, once the page has loaded. */
export async function installStandIn(page, wallet, { isLate = false } = {}) {
  await page.exposeFunction('askStandIn', (request) =>
    wallet.request(request).then(
      (result) => ({ result }),
      ({ code, message }) => ({ error: { code, message } }),
    ),
  )
  await page.addInitScript((isLate) => {
    const provider = {
      async request(request) {
        const { result, error } = await window.askStandIn(request)
        if (error) throw error
        return result
      },
      on() {},
      removeListener() {},
    }
    const info = {
      name: 'Stand-in',
      rdns: 'test.standin',
      uuid: crypto.randomUUID(),
      icon: 'data:,',
    }
    const announce = () =>
      dispatchEvent(new CustomEvent('eip6963:announceProvider', { detail: { info, provider } }))
    const start = () => {
      addEventListener('eip6963:requestProvider', announce)
      announce()
    }
    if (isLate) addEventListener('load', () => setTimeout(start))
    else start()
  }, isLate)
}
