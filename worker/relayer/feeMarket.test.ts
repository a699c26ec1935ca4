import { parseGwei } from 'viem'
import { expect, test } from 'vitest'
import { shareNetwork } from '../../e2e/ismp/fixture.ts'
import { sendYarTx } from '../../sdk/index.ts'
import { FeeMarket } from './feeMarket.ts'

const net = shareNetwork()
const sends = {
  yar: ({ alpha, beta, devnet }) =>
    sendYarTx(alpha.client, { targetChain: beta.chain, target: devnet.accounts[1].address }),
  ismp: ({ alpha, beta }) => alpha.post(beta),
}

test.each(Object.keys(sends))(
  '%s delivers after the next base fee was raised',
  async (protocol) => {
    await net.beta.client.setNextBlockBaseFeePerGas({ baseFeePerGas: parseGwei('10') })
    const message = await sends[protocol](net)
    expect(await net.settled(message)).toMatchObject({ outcome: 'delivered' })
  },
)

test.each([
  ['transaction type not supported', true],
  ['only legacy transactions are accepted', true],
  ['rlp: expected input list for types.txdata', true],
  ['failed to decode signed transaction', true],
  ['EIP-1559 is off', true],
  ['nonce too low', false],
  ['max fee per gas less than block base fee', false],
])('after "%s", sending legacy transactions is %s', async (words, isLegacy) => {
  const market = new FeeMarket(net.beta.client)
  market.learnsFrom(new Error(words), (await market.terms()).fees)
  expect('gasPrice' in (await market.terms()).fees).toBe(isLegacy)
})
