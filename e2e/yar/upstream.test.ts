import { erc20Abi, erc721Abi, erc1155Abi, parseEther, zeroAddress } from 'viem'
import { beforeEach, describe, expect, test } from 'vitest'
import * as sdk from '../../sdk/index.ts'
import { withLongHistory } from '../support/longHistory.ts'
import { deployBaselineApps, newcomer, setUpYar, useBaselineContracts } from './setup.ts'

const setup = await setUpYar()
const { devnet, yar, gamma, wallet, at, deploy, settled, balanceOf, node } = setup
const [alice, bob] = devnet.accounts
const apps = await deployBaselineApps(setup, [setup.alpha, setup.beta])
const [alpha, beta] = [setup.alpha, setup.beta].map((chain) => ({
  ...chain,
  contracts: { ...chain.contracts, ...apps },
}))
const art = await deploy(alpha, 'Tokens', 'Art')
const items = await deploy(alpha, 'Tokens', 'Items')
const receiver = await deploy(beta, 'Targets', 'Receiver')
const [rally] = await Promise.all(
  [alpha, beta].map((chain) => {
    const args = [chain.contracts.yarRequest.address, chain.contracts.yarResponse.address]
    return deploy(chain, 'Targets', 'Rally', args, devnet.accounts[7])
  }),
)
const serve = { address: rally.address, abi: rally.abi, functionName: 'serve' }
const app = { ...serve, args: [BigInt(beta.id), 0n] }
const dollar = alpha.contracts.yarFeeToken.address
const coin = { token: zeroAddress, amount: parseEther('1'), targetChain: beta }

async function completes(sending) {
  const status = await settled(sending)
  expect(status.status).toBe('COMPLETED')
  return status
}

/** The action fails by name, and no account has sent anything. */
async function refused(name, action) {
  const heads = () =>
    Promise.all([alpha, beta, yar].map((one) => node(one).getBlockNumber({ cacheTime: 0 })))
  const before = await heads()
  const error = await action().then(
    () => expect.unreachable(),
    (thrown) => thrown,
  )
  expect(error.name, error.message).toBe(name)
  expect(await heads()).toEqual(before)
  return error
}

const standInOf = (token, standard) =>
  sdk.getYarBridgedToken(wallet(beta), { homeChain: alpha, token, standard })

describe("YAR's own contracts", () => {
  beforeEach(() => useBaselineContracts(setup))

  test('sends, calls, quotes, deposits, allowances and tracking work', async () => {
    const call = { targetChain: beta, address: receiver.address, abi: receiver.abi }
    const sending = sdk.writeYarContract(wallet(alpha), {
      ...call,
      functionName: 'add',
      args: [7n],
    })
    const { message, steps, fees } = await completes(sending)
    expect([await receiver.read.total(), steps.length]).toEqual([7n, 5])
    expect(await sdk.getMessage(devnet.clients, { id: message.id })).toEqual(message)
    expect((await sdk.listMessages(devnet.clients)).messages).toMatchObject([message])
    const invalid = sdk.writeYarContract(wallet(alpha), { ...call, functionName: 'runInvalid' })
    expect((await settled(invalid)).revert.halt).toBe('invalidOpcode')

    await sdk.depositYar(wallet(alpha, bob), { amount: parseEther('1') })
    await sdk.setYarAllowance(wallet(alpha, bob), {
      spender: alice.address,
      amount: 9n * fees.locked,
    })
    const sponsored = { targetChain: beta, target: newcomer, value: 5n, payer: bob.address }
    await completes(sdk.sendYarTx(wallet(alpha), sponsored))
    expect(await balanceOf(beta, newcomer)).toBe(5n)
    const allowance = await sdk.getYarAllowance(wallet(alpha, bob), { spender: alice.address })
    expect(allowance).toBeLessThan(9n * fees.locked)
    await sdk.withdrawYar(wallet(yar, bob))
    expect((await sdk.getBalances(devnet.clients, bob)).deposit).toBe(0n)
  })

  test.each(['allowance', 'approveAndCall'])('a YarApp works by %s', async (authorization) => {
    await completes(sdk.callYarApp(wallet(alpha), { ...app, authorization }))
  })

  test('what needs our additions is refused', async () => {
    const client = wallet(alpha)
    const { yarTx } = await sdk.quoteYarAppCall(client, app)
    const permit = { yarTx, signatureExpired: 2n ** 40n, signature: '0x' }
    const sponsored = { targetChain: beta, target: newcomer, payer: bob.address, deposit: 1n }
    for (const action of [
      () => sdk.callYarApp(client, { ...app, value: 1n }),
      () => sdk.quoteYarAppCall(client, { ...app, value: 1n }),
      () => sdk.callYarApp(client, { ...app, authorization: 'approval' }),
      () => sdk.approveYarTx(client, { yarTx }),
      () => sdk.signYarPermit(client, { yarTx }),
      () => sdk.submitYarPermit(client, permit),
      () => sdk.depositYar(client, { amount: 1n, to: bob.address }),
      () => sdk.sendYarTx(client, sponsored),
    ])
      await refused('YarUnsupportedError', action)
  })

  test('a withdrawal that no coin backs is refused', async () => {
    await sdk.depositYar(wallet(alpha), { amount: parseEther('1') })
    await devnet.settle()
    await node(yar).setBalance({ address: yar.contracts.yarHub.address, value: 1n })
    await refused('UnbackedYarHubError', () => sdk.withdrawYar(wallet(yar)))
  })

  test('our bridge works on them', async () => {
    const { message } = await completes(sdk.bridgeYarErc20(wallet(setup.alpha), coin))
    expect(await sdk.getYarTransferState(wallet(alpha), { message })).toBe('arrived')
  })

  test("an old message's status does not cost the hub's history", async () => {
    const { message, steps } = await completes(
      sdk.sendYarTx(wallet(alpha), { targetChain: beta, target: newcomer }),
    )
    const long = withLongHistory(devnet.client(yar.id))
    const status = await sdk.getMessageStatus([long, ...devnet.clients], { message })
    expect(status.steps).toEqual(steps)
    expect(long.logQueries).toBeLessThan(10)
  })
})

describe.each([
  ["YAR's own contracts", () => useBaselineContracts(setup)],
  ['ours', () => {}],
])("YAR's own apps on %s", (_, install) => {
  beforeEach(install)

  test.each([
    ['coin', zeroAddress],
    ['a token', dollar],
  ])('%s is refused until its stand-in exists, and then goes there and back', async (_, token) => {
    const transfer = { ...coin, token, amount: 1000n }
    const quote = () => sdk.quoteYarErc20Transfer(wallet(alpha), transfer)
    const send = () => sdk.bridgeYarErc20(wallet(alpha), transfer)
    expect((await quote()).revert.description).toBe('before deploy bridged token!')
    expect((await refused('YarDeliveryRefusedError', send)).message).toMatch(
      /deployYarBridgedToken/,
    )

    const deployStandIn = () => sdk.deployYarBridgedToken(wallet(alpha), transfer)
    await completes(deployStandIn())
    await refused('YarDeliveryRefusedError', deployStandIn)
    const { yarTx, revert } = await quote()
    const { message } = await completes(send())
    expect([revert, { ...message.yarTx, _nonce: 0n }]).toEqual([undefined, yarTx])
    const standIn = await standInOf(token)
    expect(await at(beta, standIn, erc20Abi).read.balanceOf([alice.address])).toBe(1000n)
    expect(await sdk.getYarBridgedToken(wallet(alpha), { homeChain: alpha, token })).toBe(token)

    const back = { token: standIn, amount: 400n, targetChain: alpha, recipient: newcomer }
    await completes(sdk.bridgeYarErc20(wallet(beta), back))
    const held = await (token === zeroAddress
      ? balanceOf(alpha, newcomer)
      : at(alpha, token, erc20Abi).read.balanceOf([newcomer]))
    expect(held).toBe(400n)

    const { getYarTransferState, retryYarTransfer, cancelYarTransfer, refundYarTransfer } = sdk
    for (const action of [
      getYarTransferState,
      retryYarTransfer,
      cancelYarTransfer,
      refundYarTransfer,
    ])
      await refused('YarUnsupportedError', () => action(wallet(alpha), { message }))
  })

  test('an NFT goes there and back, and its second trip, which would strand it, is refused', async () => {
    const out = { token: art.address, tokenId: 7n, targetChain: beta }
    const send = (more) => sdk.bridgeYarErc721(wallet(alpha), { ...out, ...more })
    await refused('YarDeliveryRefusedError', () => send({ recipient: receiver.address }))
    await completes(send())
    const token = await standInOf(art.address, 'erc721')
    expect(await at(beta, token, erc721Abi).read.ownerOf([7n])).toBe(alice.address)
    await completes(sdk.bridgeYarErc721(wallet(beta), { token, tokenId: 7n, targetChain: alpha }))
    await refused('YarDeliveryRefusedError', send)
    expect(await art.read.ownerOf([7n])).toBe(alice.address)
  })

  test('ERC-1155 tokens go there and back', async () => {
    const out = { token: items.address, items: [{ tokenId: 1n, amount: 30n }], targetChain: beta }
    const send = (more) => sdk.bridgeYarErc1155(wallet(alpha), { ...out, ...more })
    await refused('YarDeliveryRefusedError', () => send({ recipient: receiver.address }))
    await completes(send())
    const token = await standInOf(items.address, 'erc1155')
    expect(await at(beta, token, erc1155Abi).read.balanceOf([alice.address, 1n])).toBe(30n)
    await completes(sdk.bridgeYarErc1155(wallet(beta), { ...out, token, targetChain: alpha }))
    expect(await items.read.balanceOf([alice.address, 1n])).toBe(100n)
  })

  test.each([zeroAddress, dollar])('%s is not sent to a chain without a bridge', async (token) => {
    const transfer = { token, amount: 1n, targetChain: gamma }
    await refused('InvalidArgumentError', () => sdk.bridgeYarErc20(wallet(alpha), transfer))
  })

  test('a text arrives, and the inbox is refused', async () => {
    const text = { targetChain: beta, receiver: bob.address, text: 'hi' }
    const { message } = await completes(sdk.sendYarText(wallet(alpha), text))
    expect(message.yarTx.payer).toBe(alice.address)
    await refused('YarUnsupportedError', () => sdk.getYarInbox(wallet(beta, bob)))
  })
})
