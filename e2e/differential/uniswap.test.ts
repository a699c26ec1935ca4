import { createRequire } from 'node:module'
import fc from 'fast-check'
import { encodeFunctionData, parseEther, parseEventLogs } from 'viem'
import { expect, onTestFinished, test } from 'vitest'
import { alice } from '../support/chain.ts'
import { compileFile } from '../support/solidity.ts'
import { startPair } from './pair.ts'

const published = (name) =>
  createRequire(import.meta.url)(`@uniswap/v3-core/artifacts/contracts/${name}.sol/${name}.json`)
const Factory = published('UniswapV3Factory')
const Pool = published('UniswapV3Pool')
const { OpenToken, UniswapTrader } = compileFile('e2e/contracts/UniswapTrader.sol')

const encode = ({ abi }, functionName, ...args) => encodeFunctionData({ abi, functionName, args })

test.each(['cancun', 'osaka'])('Uniswap V3 runs as on anvil under %s', async (hardfork) => {
  const pair = await startPair(hardfork)
  onTestFinished(pair.stop)

  const factory = await pair.deploy(Factory.bytecode)
  const tokens = [await pair.deploy(OpenToken.bytecode), await pair.deploy(OpenToken.bytecode)]
  const trader = await pair.deploy(UniswapTrader.bytecode)
  const { logs } = await pair.send({
    to: factory,
    data: encode(Factory, 'createPool', ...tokens, 3000),
  })
  const { pool } = parseEventLogs({ abi: Factory.abi, logs })[0].args

  const trade = async (...call) => {
    const data = encode(UniswapTrader, 'forward', pool, encode(Pool, ...call))
    const { status } = await pair.send({ to: trader, data })
    await pair.account(pool)
    return status
  }
  const price = 2n ** 96n
  const liquidity = parseEther('1000')
  const swaps = fc.sample(fc.tuple(fc.boolean(), fc.integer({ min: -90, max: 90 })), {
    seed: 1,
    numRuns: 8,
  })

  const statuses = [
    await trade('initialize', price),
    await trade('increaseObservationCardinalityNext', 4),
    await trade('mint', trader, -60_000, 60_000, liquidity, '0x'),
    await trade('mint', trader, -120, 180, liquidity, '0x'),
  ]
  for (const [zeroForOne, size] of swaps) {
    const limit = zeroForOne ? price / 4n : price * 4n
    statuses.push(
      await trade('swap', alice.address, zeroForOne, parseEther(`${size}.5`), limit, '0x'),
    )
  }
  statuses.push(
    await trade('burn', -120, 180, liquidity),
    await trade('collect', alice.address, -120, 180, liquidity, liquidity),
  )
  expect(new Set(statuses)).toEqual(new Set(['success']))
  expect(await trade('initialize', price)).toBe('reverted')

  expect(await pair.call({ to: pool, data: encode(Pool, 'observe', [0, 12]) })).toHaveProperty(
    'data',
  )
  for (const address of [factory, trader, alice.address, ...tokens]) await pair.account(address)
})
