import { setTimeout as sleep } from 'node:timers/promises'
import {
  claimIsmpTimeout,
  decodeSlotValue,
  dispatchGet,
  dispatchPost,
  sendYarTx,
  storageSlotKey,
  waitForMessage,
} from 'crossyard'
import { erc20Abi, parseEther, stringToHex, toHex } from 'viem'
import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts'
import { expect } from 'vitest'

const newAddress = () => privateKeyToAddress(generatePrivateKey())

export const tokenBalance = (wallet, { address } = wallet.account) =>
  wallet.readContract({
    ...wallet.chain.contracts.feeToken,
    abi: erc20Abi,
    functionName: 'balanceOf',
    args: [address],
  })

// Each sends a message, and resolves with the function that follows it to its end and checks it.

export async function sendCoin(from, to) {
  const [target, value] = [newAddress(), parseEther('0.5')]
  const message = await sendYarTx(from, { targetChain: to.chain, target, value })
  return async (clients) => {
    expect(await waitForMessage(clients, { message })).toMatchObject({ status: 'COMPLETED' })
    expect(await to.getBalance({ address: target })).toBe(value)
  }
}

export async function sendPost(from, to, probe, fee = 0n) {
  const body = stringToHex('hello')
  const message = await dispatchPost(from, { targetChain: to.chain, to: probe.address, body, fee })
  return async (clients) => {
    const { steps } = await waitForMessage(clients, { message })
    expect(steps.map(({ status }) => status)).toEqual([
      'SOURCE',
      'SOURCE_FINALIZED',
      'HYPERBRIDGE_DELIVERED',
      'HYPERBRIDGE_FINALIZED',
      'DESTINATION',
    ])
    expect(await probe.deliveries(message)).toBe(1n)
  }
}

/** Reads the total supply of the other chain's fee token, which is in slot 2. */
export async function sendGet(from, to) {
  const { address } = to.chain.contracts.feeToken
  const supply = await to.readContract({ address, abi: erc20Abi, functionName: 'totalSupply' })
  const keys = [storageSlotKey({ address, slot: toHex(2, { size: 32 }) })]
  const message = await dispatchGet(from, { targetChain: to.chain, keys })
  return async (clients) => {
    const { outcome, values } = await waitForMessage(clients, { message })
    expect(outcome).toBe('delivered')
    expect(BigInt(decodeSlotValue(values[0].value))).toBe(supply)
  }
}

/** Its receiver has no code, so it reaches the hub and goes no further. `skip` passes the deadline. */
export async function sendDoomed(from, to, skip) {
  const fee = parseEther('7')
  const message = await dispatchPost(from, {
    targetChain: to.chain,
    to: newAddress(),
    body: '0x01',
    timeout: 3600n,
    fee,
  })
  const reach = (clients, isThere) =>
    new Promise((resolve, reject) => {
      const stop = new AbortController()
      const onStatus = (status) => {
        if (!isThere(status)) return
        resolve()
        stop.abort()
      }
      waitForMessage(clients, { message, onStatus, signal: stop.signal }).catch(reject)
    })
  return async (clients, { claim }) => {
    await reach(clients, ({ status }) => status === 'HYPERBRIDGE_FINALIZED')
    const before = await tokenBalance(from)
    await skip(3601)
    if (claim) {
      await reach(clients, ({ status }) => status === 'PENDING_TIMEOUT')
      await claimIsmpTimeout(from, { message })
    }
    const { outcome, steps } = await waitForMessage(clients, { message })
    expect(outcome).toBe('timedOut')
    expect(steps.map(({ status }) => status)).toContain('HYPERBRIDGE_TIMED_OUT')
    expect(await tokenBalance(from)).toBe(before + fee)
  }
}

/** Turns automine off, and mines on a timer. Resolves with the function that undoes this. */
export async function mineSteadily(nodes) {
  for (const node of nodes) await node.setAutomine(false)
  let isMining = true
  async function mine() {
    while (isMining)
      await Promise.all([sleep(200), ...nodes.map((node) => node.mine({ blocks: 1 }))])
  }
  const mining = mine()
  return async () => {
    isMining = false
    // No block may come after this, when a later test compares heights.
    await mining
    for (const node of nodes) await node.setAutomine(true)
  }
}

export function skipTime(nodes) {
  return async (seconds) => {
    for (const node of nodes) await node.increaseTime({ seconds })
    for (const node of nodes) await node.mine({ blocks: 1 })
  }
}
