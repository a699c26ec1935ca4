import {
  concat,
  encodeAbiParameters,
  erc20Abi,
  pad,
  parseAbiParameters,
  parseEther,
  stringToHex,
  zeroAddress,
} from 'viem'
import { expect, test } from 'vitest'
import {
  callModule,
  claimIsmpTimeout,
  dispatchPost,
  getGatewayAsset,
  getGatewayBalance,
  getMessages,
  quotePost,
  quoteTeleport,
  teleport,
  toAssetId,
  tokenGatewayAbi,
  toModuleId,
} from '../../sdk/index.ts'
import { walletOf } from '../support/devnet.ts'
import { shareNetwork } from './fixture.ts'

const net = shareNetwork({
  moduleChains: {
    para: { type: 'parachain', id: 2000, modules: ['tokenGateway'] },
    bare: { type: 'parachain', id: 2001 },
  },
})
const bob = '0x000000000000000000000000000000000000b0b0'
const million = parseEther('1000000')

/** The chains with a gateway. The YAR chain is the second with an EVM. */
const wallets = () => [
  net.alpha.client,
  walletOf(net.devnet, net.devnet.chains.yar),
  net.para.client,
]
const holdings = (asset, address = net.devnet.accounts[0].address) =>
  Promise.all(wallets().map((client) => getGatewayBalance(client, { asset, address })))
const bridged = (asset) =>
  Promise.all(wallets().map(async (client) => (await getGatewayAsset(client, { asset })).bridged))

async function send(from, to, fields) {
  const message = await teleport(from, { targetChain: to.chain, asset: 'YARD', ...fields })
  expect((await net.settled(message)).outcome).toBe('delivered')
  return message
}

function teleportRaw(fields, options = {}) {
  const params = {
    amount: 1n,
    relayerFee: 0n,
    assetId: toAssetId('YARD'),
    redeem: false,
    to: pad(bob),
    dest: stringToHex('KUSAMA-2000'),
    timeout: 0n,
    nativeCost: 0n,
    data: '0x',
    ...fields,
  }
  const gateway = { ...net.alpha.chain.contracts.tokenGateway, abi: tokenGatewayAbi }
  return net.alpha.client.writeContract({
    ...gateway,
    functionName: 'teleport',
    args: [params],
    ...options,
  })
}

/** The body of section "Token transfers" of Hyperbridge's first version. */
const bodyOf = (amount, from, to) =>
  concat([
    '0x00',
    encodeAbiParameters(parseAbiParameters('uint256, bytes32, bool, bytes32, bytes32'), [
      amount,
      toAssetId('YARD'),
      false,
      pad(from),
      pad(to),
    ]),
  ]).toLowerCase()

test('a token goes round three chains, and what is locked equals what is minted', async () => {
  const [alpha, yar, para] = wallets()
  const first = await send(alpha, yar, { amount: 100n })
  expect(first.request.body).toBe(bodyOf(100n, alpha.account.address, alpha.account.address))
  await send(yar, para, { amount: 60n })
  const last = await send(para, alpha, { amount: 25n, to: bob })
  expect(last.request.body).toBe(bodyOf(25n, alpha.account.address, bob))
  await callModule(para, {
    module: 'tokenGateway',
    call: 'transfer',
    args: { assetId: toAssetId('YARD'), to: bob, amount: 5n },
  })

  expect(await holdings('YARD')).toEqual([million - 100n, 40n, 30n])
  expect(await holdings('YARD', bob)).toEqual([25n, 0n, 5n])
  expect(await bridged('YARD')).toEqual([75n, 40n, 35n])
})

test("a parachain's coin is locked there, minted elsewhere, and released again", async () => {
  const [alpha, , para] = wallets()
  await send(para, alpha, { asset: 'PARA', amount: 10n })
  await send(alpha, para, { asset: 'PARA', amount: 4n, to: bob })
  expect(await net.para.client.getBalance({ address: bob })).toBe(4n)
  expect(await bridged('PARA')).toEqual([6n, 0n, 6n])
})

test('a timeout refunds what was locked and what was burned, on both kinds of chain', async () => {
  const [alpha, , para] = wallets()
  await send(alpha, para, { amount: 100n })
  await send(para, alpha, { asset: 'PARA', amount: 100n })
  await net.devnet.relayers.pause()
  const sent = []
  for (const [from, to] of [
    [alpha, para],
    [para, alpha],
  ])
    for (const asset of ['YARD', 'PARA'])
      sent.push([
        from,
        await teleport(from, { targetChain: to.chain, asset, amount: 7n, to: bob, timeout: 60 }),
      ])
  expect([await bridged('YARD'), await bridged('PARA')]).toEqual([
    [107n, 0n, 93n],
    [93n, 0n, 107n],
  ])

  await net.devnet.increaseTime(60)
  for (const [from, message] of sent) await claimIsmpTimeout(from, { message })
  expect([await bridged('YARD'), await bridged('PARA')]).toEqual([
    [100n, 0n, 100n],
    [100n, 0n, 100n],
  ])
  expect(await holdings('YARD')).toEqual([million - 100n, 0n, 100n])
})

test('neither gateway credits a transfer that another sender made up', async () => {
  const [alpha, , para] = wallets()
  const body = bodyOf(5n, bob, bob)
  const toPara = await dispatchPost(alpha, {
    targetChain: para.chain,
    to: toModuleId('tokenGateway'),
    body,
  })
  const toAlpha = await dispatchPost(para, {
    targetChain: alpha.chain,
    to: alpha.chain.contracts.tokenGateway.address,
    body,
  })
  for (const message of [toPara, toAlpha])
    expect((await net.settled(message)).waitingFor.reason).toBe('callbackReverts')
  expect(await holdings('YARD', bob)).toEqual([0n, 0n, 0n])
})

test('any ERC-20 can be added, even the one that pays the fees', async () => {
  const [alpha, , para] = wallets()
  const add = (token) => net.devnet.ismp.addGatewayAsset({ chainId: alpha.chain.id, token })
  expect(await add(net.alpha.token.address)).toBe('DAI')
  await send(alpha, para, { asset: 'DAI', amount: 9n, fee: 1n })
  expect(await bridged('DAI')).toEqual([9n, 0n, 9n])
  await expect(add(net.alpha.token.address)).rejects.toThrow('has an asset "DAI" already')
  await expect(add(bob)).rejects.toThrow('expected an ERC-20')
  await expect(
    callModule(para, {
      module: 'tokenGateway',
      call: 'addForeignAsset',
      args: { symbol: 'X', decimals: 1 },
    }),
  ).rejects.toThrow('Only the admin')
})

test('a contract call may pay the fees in coin', async () => {
  const { client, chain } = net.alpha
  await client.writeContract({
    ...chain.contracts.yardToken,
    abi: erc20Abi,
    functionName: 'approve',
    args: [chain.contracts.tokenGateway.address, 1n],
  })
  const { inSourceCoin } = await quotePost(client, {
    targetChain: net.para.chain,
    to: bob,
    body: bodyOf(1n, bob, bob),
  })
  const [message] = await getMessages(net.devnet.clients, {
    hash: await teleportRaw({}, { value: inSourceCoin.total }),
  })
  await net.settled(message)
  expect(await holdings('YARD', bob)).toEqual([0n, 0n, 1n])
})

test('a teleport costs what was quoted, on both kinds of chain', async () => {
  const [alpha, , para] = wallets()
  const { address } = alpha.account
  await send(alpha, para, { amount: 1n })
  const feeToken = { ...alpha.chain.contracts.feeToken, abi: erc20Abi, args: [address] }
  for (const [from, to, funds] of [
    [alpha, para, () => alpha.readContract({ ...feeToken, functionName: 'balanceOf' })],
    [para, alpha, () => para.getBalance({ address })],
  ]) {
    const route = { targetChain: to.chain, asset: 'YARD', fee: 3n }
    const { inFeeToken } = await quoteTeleport(net.devnet.client(from.chain.id), route)
    const before = await funds()
    await teleport(from, { ...route, amount: 1n })
    expect(inFeeToken).toMatchObject({ relayer: 3n, total: before - (await funds()) })
  }
})

test('what would lose tokens is refused, and nothing moves', async () => {
  const [alpha, , para] = wallets()
  const faults = [
    [{ amount: 0n }, 'amount'],
    [{ amount: million + 1n }, `${million + 1n}`],
    [{ asset: 'NOPE' }, 'NOPE'],
    [{ to: zeroAddress }, '`to`'],
    [{ targetChain: 5 }, 'does not reach EVM-5'],
    [{ targetChain: net.bare.chain, asset: 'PARA' }, 'KUSAMA-2001'],
  ]
  for (const [from, to] of [
    [alpha, para],
    [para, alpha],
  ])
    for (const [fields, error] of faults)
      await expect(
        teleport(from, { targetChain: to.chain, asset: 'YARD', amount: 1n, ...fields }),
      ).rejects.toThrow(error)

  for (const [fields, error] of [
    [{ data: '0x01' }, 'CallDataUnsupported'],
    [{ to: pad('0x01', { dir: 'right' }) }, 'InvalidRecipient'],
    [{ dest: stringToHex('KUSAMA-2001') }, 'NoGateway'],
    [{ assetId: toAssetId('NOPE') }, 'UnknownAsset'],
  ])
    await expect(teleportRaw(fields)).rejects.toThrow(error)
  expect(await bridged('YARD')).toEqual([0n, 0n, 0n])
})
