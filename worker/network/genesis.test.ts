import { readFileSync } from 'node:fs'
import { getAddress, keccak256, pad, toHex } from 'viem'
import { expect, onTestFinished, test } from 'vitest'
import { createDevnet } from '../devnet/node.ts'
import { defaultContractAddress } from './contractNames.ts'

const deployer = defaultContractAddress('create2Deployer')
/** What anvil's `eth_getProof` gives for that address. */
const deployerCodeHash = '0x2fa86add0aed31f33a762c9d88e807c475bd51d0f52bd0955754b2608f7e4989'
const blockHistory = '0x0000F90827F1C53a10cb7A02335B175320002935'
const beaconRoots = '0x000F3df6D732807Ef1319fB7B8bB8522d0Beac02'

async function open(options) {
  const devnet = await createDevnet(options)
  onTestFinished(() => devnet.close())
  return devnet.client(devnet.chains.alpha.id)
}
const openAlpha = (alpha) => open({ chains: { alpha } })

test('the CREATE2 deployer is the canonical one, unless the network began with another', async () => {
  const from = new Uint8Array(
    readFileSync(new URL('../../e2e/durability/stored/format1.crossyard', import.meta.url)),
  )
  const [fresh, stored] = [await openAlpha({}), await open({ from })]
  expect(keccak256(await fresh.getCode({ address: deployer }))).toBe(deployerCodeHash)
  expect(keccak256(await stored.getCode({ address: deployer }))).not.toBe(deployerCodeHash)
  const request = { to: deployer, data: `${pad('0x07')}60015ff3` }
  expect(await stored.call(request)).toEqual(await fresh.call(request))
})

test.each(['create2Deployer', 'multicall3', 'feeToken', 'ismpHost'])(
  '`accounts` are laid over %s',
  async (name) => {
    const address = defaultContractAddress(name)
    const account = {
      code: '0x5f545f5260205ff3',
      balance: 5n,
      nonce: 7,
      storage: { '0x0': '0x09' },
    }
    const client = await openAlpha({ accounts: { [address]: account } })
    expect(await client.call({ to: address })).toEqual({ data: pad('0x09') })
    expect(await client.getProof({ address, storageKeys: [] })).toMatchObject({
      balance: 5n,
      nonce: 7,
    })
  },
)

test("geth's alloc is read as `accounts`", async () => {
  const [first, second] = ['ab', 'CD'].map((byte) => byte.repeat(20))
  const client = await openAlpha({
    accounts: {
      [first]: { balance: '0x10', nonce: '0x11', code: '0x00', storage: { 10: '12' } },
      [second]: { balance: '1000000000000000000001', nonce: '11' },
    },
  })
  const read = (key) =>
    client.getProof({ address: getAddress(`0x${key.toLowerCase()}`), storageKeys: [pad('0x10')] })
  expect(await read(first)).toMatchObject({
    balance: 16n,
    nonce: 17,
    storageProof: [{ value: 0x12n }],
  })
  expect(await read(second)).toMatchObject({ balance: 10n ** 21n + 1n, nonce: 11 })
  await expect(openAlpha({ accounts: { [first]: { balance: '1.5' } } })).rejects.toThrow(
    `${first}.balance`,
  )
  await expect(openAlpha({ accounts: { [first]: { balence: '1' } } })).rejects.toThrow('balence')
})

test('`historyContracts` gives a chain the contracts of EIP-2935 and EIP-4788', async () => {
  const accounts = { [blockHistory]: { balance: 1n }, [beaconRoots]: { balance: 1n } }
  const client = await openAlpha({ historyContracts: true, accounts })
  await client.request({ method: 'anvil_mine', params: [300] })
  const { hash, timestamp, parentBeaconBlockRoot } = await client.getBlock({ blockNumber: 1n })
  expect(await client.call({ to: blockHistory, data: pad('0x01') })).toEqual({ data: hash })
  const rootAt = (time) => client.call({ to: beaconRoots, data: pad(toHex(time)) })
  expect(await rootAt(timestamp)).toEqual({ data: parentBeaconBlockRoot })
  await expect(rootAt(1n)).rejects.toThrow('reverted')
})
