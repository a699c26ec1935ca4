const assert = require('node:assert/strict')
const helpers = require('@nomicfoundation/hardhat-network-helpers')
const { network } = require('hardhat')

const { loadFixture, mine, mineUpTo, time } = helpers
const rpc = (method, ...params) => network.provider.request({ method, params })
const head = () => rpc('eth_getBlockByNumber', 'latest', false)
const carol = '0x00000000000000000000000000000000000ca201'
const word = (value) => `0x${value.toString(16).padStart(64, '0')}`

it('moves time', async () => {
  const start = await time.latest()
  assert.equal(await time.increase(3600), start + 3600)
  await time.increaseTo(start + 7200)
  assert.equal(await time.latest(), start + 7200)
  await time.setNextBlockTimestamp(start + 9000)
  await mine(3, { interval: 10 })
  assert.equal(await time.latest(), start + 9020)
})

it('mines', async () => {
  const start = await time.latestBlock()
  await mine(5)
  assert.equal(await time.latestBlock(), start + 5)
  await mineUpTo(start + 20)
  assert.equal(await time.latestBlock(), start + 20)
})

it('loads a fixture once, and goes back to it each time', async () => {
  let runs = 0
  async function fixture() {
    runs++
    await helpers.setBalance(carol, 5)
  }
  for (let round = 0; round < 3; round++) {
    await loadFixture(fixture)
    assert.equal(await rpc('eth_getBalance', carol), '0x5')
    await helpers.setBalance(carol, 6)
  }
  assert.equal(runs, 1)
})

it('sets state and the next block, and sends as anyone', async () => {
  await helpers.setBalance(carol, 10n ** 18n)
  await helpers.setNonce(carol, 4)
  await helpers.setCode(carol, '0x00')
  await helpers.setStorageAt(carol, 1, 7)
  await helpers.setCoinbase(carol)
  await helpers.setPrevRandao(9)
  await helpers.setNextBlockBaseFeePerGas(100)
  await helpers.setBlockGasLimit(20_000_000)
  await helpers.impersonateAccount(carol)
  await rpc('eth_sendTransaction', { from: carol, to: carol })
  await helpers.stopImpersonatingAccount(carol)

  const { miner, mixHash, baseFeePerGas, gasLimit } = await head()
  assert.deepEqual([miner, mixHash, +baseFeePerGas, +gasLimit], [carol, word(9), 100, 20_000_000])
  assert.equal(await helpers.getStorageAt(carol, 1), word(7))
  assert.equal(await rpc('eth_getTransactionCount', carol), '0x5')
})

it('drops a transaction, and resets', async () => {
  await rpc('evm_setAutomine', false)
  assert.ok(await helpers.dropTransaction(await rpc('eth_sendTransaction', { to: carol })))
  await helpers.reset()
  assert.equal(await time.latestBlock(), 0)
})
