import { maxUint256, stringToHex } from 'viem'
import { describe, expect, test } from 'vitest'
import { getMessages, waitForMessage } from '../../sdk/index.ts'
import { compileFile } from '../support/solidity.ts'
import { deployProbe, shareNetwork } from './fixture.ts'

// Sepolia and BSC's testnet, with the hosts that ismp-solidity 0.7.4 has built in.
const chains = {
  alpha: { id: 11155111, contracts: { ismpHost: '0x2EdB74C269948b60ec1000040E104cef0eABaae8' } },
  beta: {
    id: 97,
    contracts: {
      ismpHost: '0x8Aa0Dea6D675d785A882967Bf38183f6117C09b7',
      ismpHandler: `0x${'42'.repeat(20)}`,
    },
  },
}
const net = shareNetwork({ chains, ismp: { relayTimeouts: true } })

describe.each([
  ['@hyperbridge/core 1.6.0', 'Probe'],
  ['@polytope-labs/ismp-solidity 0.7.4', 'LegacyProbe'],
])('an app on %s', (_, contract) => {
  test('gets all six callbacks', async () => {
    const { devnet } = net
    const alpha = await deployProbe(devnet, devnet.chains.alpha, contract)
    const beta = await deployProbe(devnet, devnet.chains.beta, contract)
    await devnet.relayers.pause()
    const [request, another, get] = [
      await alpha.post(beta),
      await alpha.post(beta),
      await alpha.get(beta),
    ]
    await devnet.relayers.resume()
    await devnet.settle()

    await devnet.relayers.pause()
    const timeout = 60n
    const response = await beta.respond(request)
    const late = [
      await alpha.post(beta, { timeout }),
      await alpha.get(beta, { timeout }),
      await beta.respond(another, { timeout }),
    ]
    await devnet.increaseTime(timeout)
    await devnet.relayers.resume()
    await devnet.settle()

    const callbacks = [
      [beta, request],
      [alpha, response],
      [alpha, get],
      [alpha, late[0]],
      [alpha, late[1]],
      [beta, late[2]],
    ]
    expect(await Promise.all(callbacks.map(([side, message]) => side.callbacks(message)))).toEqual([
      ['onAccept'],
      ['onPostResponse'],
      ['onGetResponse'],
      ['onPostRequestTimeout'],
      ['onGetTimeout'],
      ['onPostResponseTimeout'],
    ])
  })
})

test('one Ping reaches another, at the caller’s cost', async () => {
  const { devnet, alpha, beta } = net
  const { abi, bytecode } = compileFile('e2e/contracts/ismp/Ping.sol').Ping
  const deploy = async ({ client, host }) => {
    const hash = await client.deployContract({ abi, bytecode, args: [host.address] })
    return { abi, address: (await client.getTransactionReceipt({ hash })).contractAddress }
  }
  const [from, to] = [await deploy(alpha), await deploy(beta)]
  await alpha.client.writeContract({
    ...alpha.token,
    functionName: 'approve',
    args: [from.address, maxUint256],
  })
  const hash = await alpha.client.writeContract({
    ...from,
    functionName: 'ping',
    args: [beta.id, to.address, stringToHex('hi')],
  })
  const [message] = await getMessages(devnet.clients, { hash })
  await waitForMessage(devnet.clients, { message })
  expect(await beta.client.readContract({ ...to, functionName: 'lastBody' })).toBe(
    stringToHex('hi'),
  )
})
