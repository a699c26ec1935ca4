import { erc20Abi, erc721Abi, erc1155Abi, parseEther, zeroAddress } from 'viem'
import { describe, expect, test } from 'vitest'
import { bridgedErc20Abi } from '../../sdk/contracts/generated/apps.ts'
import {
  bridgeYarErc20,
  bridgeYarErc721,
  bridgeYarErc1155,
  callYarApp,
  cancelYarTransfer,
  deployYarBridgedToken,
  getYarBridgedToken,
  getYarTransferState,
  quoteYarErc20Transfer,
  refundYarTransfer,
  retryYarTransfer,
  writeYarContract,
  yarErc20BridgeAbi,
  yarErc721BridgeAbi,
  yarErc1155BridgeAbi,
} from '../../sdk/index.ts'
import { newcomer, setUpYar } from './setup.ts'

const { devnet, alpha, beta, gamma, wallet, at, deploy, settled, balanceOf } = await setUpYar()
const [alice, bob, mallory] = devnet.accounts
const dollar = alpha.contracts.yarFeeToken.address
const [art, items] = [await deploy(alpha, 'Tokens', 'Art'), await deploy(alpha, 'Tokens', 'Items')]
const receiver = await deploy(alpha, 'Targets', 'Receiver')
const erc20Bridge = (chain, account) =>
  at(chain, chain.contracts.yarErc20Bridge.address, yarErc20BridgeAbi, account)
const stateOf = (message) => getYarTransferState(wallet(alpha), { message })

async function local(chain, token, standard = 'erc20') {
  const address = await getYarBridgedToken(devnet.client(chain.id), {
    homeChain: alpha,
    token,
    standard,
  })
  return at(
    chain,
    address,
    { erc20: bridgedErc20Abi, erc721: erc721Abi, erc1155: erc1155Abi }[standard],
  )
}

describe('the ERC-20 bridge', () => {
  test('conserves supply from alpha to beta to gamma and home', async () => {
    const [home, onBeta, onGamma] = await Promise.all(
      [alpha, beta, gamma].map((chain) => local(chain, dollar)),
    )
    const supplyOf = (token) => token.read.totalSupply().catch(() => 0n)
    const move = async (from, token, amount, targetChain, recipient) => {
      await settled(
        bridgeYarErc20(wallet(from), { token: token.address, amount, targetChain, recipient }),
      )
      return Promise.all([
        home.read.balanceOf([erc20Bridge(alpha).address]),
        supplyOf(onBeta),
        supplyOf(onGamma),
      ])
    }

    expect(await move(alpha, home, 100n, beta)).toEqual([100n, 100n, 0n])
    expect(await move(beta, onBeta, 70n, gamma)).toEqual([100n, 30n, 70n])
    expect(await move(alpha, home, 5n, gamma)).toEqual([105n, 30n, 75n])
    expect(await move(gamma, onGamma, 75n, alpha, newcomer)).toEqual([30n, 30n, 0n])
    expect(await home.read.balanceOf([newcomer])).toBe(75n)
    expect([await onGamma.read.symbol(), await onGamma.read.decimals()]).toEqual(['YUSD', 6])
    await expect(onBeta.write.mint([alice.address, 1n])).rejects.toThrow('BridgedTokenNotBridge')
    await expect(onBeta.write.initialize(['', '', 0])).rejects.toThrow('BridgedTokenNotBridge')
  })

  test('wraps coin, and unwraps it at home', async () => {
    const wrapped = await local(beta, zeroAddress)
    await settled(
      bridgeYarErc20(wallet(alpha), {
        token: zeroAddress,
        amount: parseEther('2'),
        targetChain: beta,
      }),
    )
    expect(await wrapped.read.symbol()).toBe('ALPHA')
    await settled(
      bridgeYarErc20(wallet(beta), {
        token: wrapped.address,
        amount: parseEther('1.5'),
        targetChain: alpha,
        recipient: newcomer,
      }),
    )
    expect(await balanceOf(alpha, newcomer)).toBe(parseEther('1.5'))
    expect(await balanceOf(alpha, erc20Bridge(alpha).address)).toBe(parseEther('0.5'))
  })

  test('is quoted before any approval', async () => {
    const transfer = { token: dollar, amount: 5n, targetChain: beta }
    const quote = await quoteYarErc20Transfer(devnet.client(alpha.id), {
      ...transfer,
      owner: alice.address,
    })
    const { message, fees } = await settled(bridgeYarErc20(wallet(alpha), transfer))
    expect(message.yarTx).toEqual(quote.yarTx)
    expect(Number(fees.locked) / Number(quote.inYarCoin.total)).toBeCloseTo(1, 2)
  })

  test('mints only what a taxing token let through', async () => {
    const taxed = await deploy(alpha, 'Tokens', 'TaxedToken')
    await settled(
      bridgeYarErc20(wallet(alpha), { token: taxed.address, amount: 1000n, targetChain: beta }),
    )
    expect(await (await local(beta, taxed.address)).read.totalSupply()).toBe(900n)
  })

  test('deploys a stand-in ahead, whatever metadata the token has', async () => {
    const { address } = await deploy(alpha, 'Tokens', 'EarlyToken')
    await settled(deployYarBridgedToken(wallet(alpha), { token: address, targetChain: beta }))
    const { read } = await local(beta, address)
    expect([await read.name(), await read.symbol(), await read.decimals()]).toEqual(['', 'OLD', 18])
    await expect(
      deployYarBridgedToken(wallet(alpha), { token: newcomer, targetChain: beta }),
    ).rejects.toThrow('YarBridgeNotAToken')
  })

  test('refuses what would strand tokens', async () => {
    const transfer = (amount, chainId, recipient) =>
      erc20Bridge(alpha).write.transferTo([zeroAddress, amount, BigInt(chainId), recipient], {
        value: 1n,
      })
    await expect(transfer(1n, 999, newcomer)).rejects.toThrow('YarBridgeUnknownChain')
    await expect(transfer(1n, beta.id, zeroAddress)).rejects.toThrow('YarBridgeZeroRecipient')
    await expect(transfer(2n, beta.id, newcomer)).rejects.toThrow('YarBridgeTooLittleCoin')

    const bridge = (change) =>
      bridgeYarErc20(wallet(alpha, bob), {
        token: dollar,
        amount: 1n,
        targetChain: beta,
        ...change,
      })
    await expect(bridge({ targetChain: alpha })).rejects.toMatchObject({ argument: 'targetChain' })
    await expect(bridge({ recipient: zeroAddress })).rejects.toMatchObject({
      argument: 'recipient',
    })
    await expect(bridge({ targetChain: 999 })).rejects.toMatchObject({
      name: 'UnknownDestinationError',
    })
    await expect(bridge({ amount: 10n ** 30n })).rejects.toMatchObject({
      name: 'InsufficientTokenBalanceError',
    })
    expect(await devnet.client(alpha.id).getTransactionCount(bob)).toBe(0)
  })

  test('does not let a stranger move tokens that another approved', async () => {
    await at(alpha, dollar, erc20Abi).write.approve([erc20Bridge(alpha).address, 5n])
    const theft = erc20Bridge(alpha, mallory).write.transferTo([
      dollar,
      5n,
      BigInt(beta.id),
      mallory.address,
    ])
    await expect(theft).rejects.toThrow('reverted')
  })
})

test('an NFT keeps its id and URI around three chains', async () => {
  const [onBeta, onGamma] = [
    await local(beta, art.address, 'erc721'),
    await local(gamma, art.address, 'erc721'),
  ]
  const move = (from, token, targetChain, recipient) =>
    settled(
      bridgeYarErc721(wallet(from), { token: token.address, tokenId: 7n, targetChain, recipient }),
    )
  await move(alpha, art, beta)
  const theft = at(beta, beta.contracts.yarErc721Bridge.address, yarErc721BridgeAbi, mallory)
  await expect(
    theft.write.transferTo([onBeta.address, 7n, BigInt(alpha.id), mallory.address]),
  ).rejects.toThrow('reverted')

  await move(beta, onBeta, gamma)
  expect([await onGamma.read.tokenURI([7n]), await onGamma.read.name()]).toEqual(['art:7', 'Art'])
  expect(await onBeta.read.balanceOf([alice.address])).toBe(0n)
  await move(gamma, onGamma, alpha, newcomer)
  expect(await art.read.ownerOf([7n])).toBe(newcomer)
  await expect(move(alpha, art, beta)).rejects.toMatchObject({ argument: 'tokenId' })
})

test('ERC-1155 tokens go in a batch and come back one by one', async () => {
  const onBeta = await local(beta, items.address, 'erc1155')
  const bridge = beta.contracts.yarErc1155Bridge.address
  const batch = [
    { tokenId: 1n, amount: 10n },
    { tokenId: 2n, amount: 20n },
  ]
  await settled(
    bridgeYarErc1155(wallet(alpha), { token: items.address, items: batch, targetChain: beta }),
  )
  expect(await onBeta.read.uri([2n])).toBe('items:{id}')

  const back = {
    address: bridge,
    abi: yarErc1155BridgeAbi,
    functionName: 'transferTo',
    args: [onBeta.address, 2n, 5n, BigInt(alpha.id), newcomer],
  }
  await settled(callYarApp(wallet(beta), back))
  expect(
    await onBeta.read.balanceOfBatch([
      [alice.address, alice.address],
      [1n, 2n],
    ]),
  ).toEqual([10n, 15n])
  expect(
    await items.read.balanceOfBatch([
      [bridge, newcomer],
      [2n, 2n],
    ]),
  ).toEqual([15n, 5n])
  await expect(items.write.safeTransferFrom([alice.address, bridge, 1n, 1n, '0x'])).rejects.toThrow(
    'reverted',
  )
})

describe('a rejected transfer', () => {
  /** Wrapped coin that goes home, to a recipient that refuses it for now. */
  async function rejectedTransfer() {
    const wrapped = await local(beta, zeroAddress)
    await settled(
      bridgeYarErc20(wallet(alpha), { token: zeroAddress, amount: 100n, targetChain: beta }),
    )
    await receiver.write.setPaused([true])
    const transfer = {
      token: wrapped.address,
      amount: 100n,
      targetChain: alpha,
      recipient: receiver.address,
    }
    const { message, status } = await settled(bridgeYarErc20(wallet(beta), transfer))
    expect([status, await stateOf(message)]).toEqual(['REJECTED', 'open'])
    await receiver.write.setPaused([false])
    const holdings = async () => ({
      owner: await wrapped.read.balanceOf([alice.address]),
      recipient: await balanceOf(alpha, receiver.address),
    })
    return { message, holdings }
  }

  test('can be retried, arrives once, and then cannot be refunded', async () => {
    const { message, holdings } = await rejectedTransfer()
    await devnet.relayers.pause()
    const retries = [
      await retryYarTransfer(wallet(beta), { message }),
      await retryYarTransfer(wallet(beta), { message }),
    ]
    await devnet.relayers.resume()
    expect((await settled(retries[1])).revert.errorName).toBe('YarBridgeTransferEnded')

    await expect(refundYarTransfer(wallet(alpha), { message })).rejects.toMatchObject({
      name: 'YarTransferEndedError',
    })
    await expect(erc20Bridge(alpha).write.refund([message.yarTx])).rejects.toThrow(
      'YarBridgeTransferEnded',
    )
    await expect(stateOf(retries[0])).rejects.toMatchObject({ argument: 'message' })
    expect(await stateOf(message)).toBe('arrived')
    expect(await holdings()).toEqual({ owner: 0n, recipient: 100n })
  })

  test('can be refunded once, even with a retry on its way', async () => {
    const { message, holdings } = await rejectedTransfer()
    await devnet.relayers.pause()
    const retry = await retryYarTransfer(wallet(beta), { message })
    await refundYarTransfer(wallet(alpha), { message })
    const again = await refundYarTransfer(wallet(alpha), { message })
    await devnet.relayers.resume()

    expect([(await settled(retry)).status, (await settled(again)).status]).toEqual([
      'REJECTED',
      'REJECTED',
    ])
    await expect(erc20Bridge(beta).write.retry([message.yarTx])).rejects.toThrow(
      'YarBridgeUnknownTransfer',
    )
    expect(await stateOf(message)).toBe('refunded')
    expect(await holdings()).toEqual({ owner: 100n, recipient: 0n })
  })

  test('is its owner’s alone to end, but anyone may return it once cancelled', async () => {
    const { message, holdings } = await rejectedTransfer()
    const { yarTx } = message
    await expect(refundYarTransfer(wallet(alpha, mallory), { message })).rejects.toThrow(
      'YarBridgeNotOwner',
    )
    await expect(cancelYarTransfer(wallet(beta, mallory), { message })).rejects.toThrow(
      'YarBridgeNotOwner',
    )
    await expect(erc20Bridge(gamma).write.refund([yarTx])).rejects.toThrow(
      'YarBridgeUnknownTransfer',
    )
    const posing = {
      targetChain: beta,
      address: yarTx.sender,
      abi: yarErc20BridgeAbi,
      functionName: 'receiveRefund',
      args: [yarTx],
    }
    expect((await settled(writeYarContract(wallet(alpha), posing))).revert.errorName).toBe(
      'YarAppNotPeer',
    )
    const invented = { id: message.id, yarTx: { ...yarTx, payer: mallory.address } }
    expect(
      (await settled(refundYarTransfer(wallet(alpha, mallory), { message: invented }))).revert
        .errorName,
    ).toBe('YarBridgeUnknownTransfer')

    await settled(cancelYarTransfer(wallet(beta), { message }))
    expect(await stateOf(message)).toBe('cancelled')
    await settled(refundYarTransfer(wallet(alpha, bob), { message }))
    expect(await holdings()).toEqual({ owner: 100n, recipient: 0n })
  })

  test('of an NFT, or of ERC-1155 tokens, comes back too', async () => {
    const route = { targetChain: beta, recipient: beta.contracts.yarMessenger.address }
    const transfers = [
      await settled(bridgeYarErc721(wallet(alpha), { ...route, token: art.address, tokenId: 7n })),
      await settled(
        bridgeYarErc1155(wallet(alpha), {
          ...route,
          token: items.address,
          items: [{ tokenId: 1n, amount: 9n }],
        }),
      ),
    ]
    expect(transfers.map(({ revert }) => revert.errorName)).toEqual([
      'ERC721InvalidReceiver',
      'ERC1155InvalidReceiver',
    ])
    for (const { message } of transfers) await settled(refundYarTransfer(wallet(beta), { message }))
    expect(await art.read.ownerOf([7n])).toBe(alice.address)
    expect(await items.read.balanceOf([alice.address, 1n])).toBe(100n)
  })
})
