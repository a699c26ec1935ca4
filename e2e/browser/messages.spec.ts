import { parseEther, stringToHex } from 'viem'
import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts'
import { compileFile } from '../support/solidity.ts'
import { expect, test } from './fixtures.ts'

const { Ping } = compileFile('e2e/contracts/ismp/Ping.sol')
const body = stringToHex('hello, beta')

test('a YarTX and a POST cross chains in the worker, and outlive a reload', async ({ page }) => {
  const bob = privateKeyToAddress(generatePrivateKey())
  await page.evaluate(() => start())
  expect(page.workers()).toHaveLength(1)

  const sent = await page.evaluate(
    async ({ Ping, bob, body }) => {
      async function deploy(client) {
        const args = [client.chain.contracts.ismpHost.address]
        const hash = await client.deployContract({ ...Ping, args })
        return (await client.waitForTransactionReceipt({ hash })).contractAddress
      }
      async function follow(message) {
        const seen = []
        const onStatus = ({ status }) => seen.at(-1) === status || seen.push(status)
        return { seen, last: await sdk.waitForMessage(devnet.clients, { message, onStatus }) }
      }

      const value = viem.parseEther('1')
      const yar = await follow(
        await sdk.sendYarTx(wallet, { targetChain: beta, target: bob, value }),
      )

      const [sender, receiver] = [await deploy(wallet), await deploy(betaWallet)]
      await wallet.writeContract({
        address: alpha.contracts.feeToken.address,
        abi: viem.erc20Abi,
        functionName: 'approve',
        args: [sender, value],
      })
      const hash = await wallet.writeContract({
        address: sender,
        abi: Ping.abi,
        functionName: 'ping',
        args: [BigInt(beta.id), receiver, body],
      })
      const [post] = await sdk.getMessages(devnet.clients, { hash })
      return { yar, post: await follow(post), receiver }
    },
    { Ping, bob, body },
  )

  expect(sent.yar.seen).toEqual([
    'SOURCE',
    'SOURCE_FINALIZED',
    'WAIT_FOR_PAY',
    'IN_PROGRESS',
    'COMPLETED',
  ])
  expect(sent.post.seen).toEqual([
    'SOURCE',
    'SOURCE_FINALIZED',
    'HYPERBRIDGE_DELIVERED',
    'HYPERBRIDGE_FINALIZED',
    'DESTINATION',
  ])

  await page.reload()
  const found = await page.evaluate(
    async ({ ids, abi, bob, receiver }) => {
      await start()
      await devnet.settle()
      const read = (functionName) =>
        betaWallet.readContract({ address: receiver, abi, functionName })
      return {
        statuses: await Promise.all(ids.map((id) => sdk.getMessageStatus(devnet.clients, { id }))),
        balance: await betaWallet.getBalance({ address: bob }),
        received: [await read('received'), await read('lastBody')],
      }
    },
    {
      ids: [sent.yar, sent.post].map(({ last }) => last.message.id),
      abi: Ping.abi,
      bob,
      receiver: sent.receiver,
    },
  )
  expect(found.statuses.map(({ outcome }) => outcome)).toEqual(['delivered', 'delivered'])
  expect(found).toEqual({
    statuses: [sent.yar.last, sent.post.last],
    balance: parseEther('1'),
    received: [1n, body],
  })
})

test('a custom error keeps its code and data through the worker', async ({ page }) => {
  const result = await page.evaluate(async () => {
    await start({ persist: false })
    const transfer = {
      address: alpha.contracts.feeToken.address,
      abi: [...viem.erc20Abi, viem.parseAbiItem('error ERC20InvalidReceiver(address receiver)')],
      functionName: 'transfer',
      args: [viem.zeroAddress, 1n],
    }
    const call = {
      from: wallet.account.address,
      to: transfer.address,
      data: viem.encodeFunctionData(transfer),
    }
    const raw = (method) =>
      devnet
        .provider(alpha.id)
        .request({ method, params: [call] })
        .catch(({ code, data }) => ({ code, data }))
    const named = (attempt) =>
      attempt.catch(({ cause: { data } }) => [data.errorName, ...data.args])
    return {
      raw: await Promise.all(['eth_call', 'eth_estimateGas'].map(raw)),
      named: await Promise.all(
        [wallet.simulateContract(transfer), wallet.estimateContractGas(transfer)].map(named),
      ),
    }
  })
  const raw = { code: 3, data: `0xec442f05${'0'.repeat(64)}` }
  const named = ['ERC20InvalidReceiver', `0x${'0'.repeat(40)}`]
  expect(result).toEqual({ raw: [raw, raw], named: [named, named] })
})

test('the page and other calls go on during a long call', async ({ page }) => {
  const order = await page.evaluate(async () => {
    await start({ persist: false })
    const order = []
    // JUMPDEST PUSH0 JUMP: a loop that ends only when its gas does.
    const long = wallet
      .call({ data: '0x5b5f56', gas: 16_000_000n })
      .catch(() => order.push('long call'))
    await new Promise(requestAnimationFrame)
    order.push('frame')
    await betaWallet.getBlockNumber()
    order.push('short call')
    await long
    return order
  })
  expect(order).toEqual(['frame', 'short call', 'long call'])
})
