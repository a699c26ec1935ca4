import { parseGwei } from 'viem'
import { expect, test } from 'vitest'
import { shareNetwork } from '../../e2e/ismp/fixture.ts'
import { sendYarTx } from '../../sdk/index.ts'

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
