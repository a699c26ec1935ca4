import assert from 'node:assert/strict'
import { parseEther } from 'viem'
import { getMessageStatus, yarHubAbi, yarRequestAbi } from '../../sdk/index.ts'
import { scanMessages } from '../../sdk/messages/scanMessages.ts'
import { wireId } from '../ismp/fixture.ts'

const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0n)

/** In pages, to stay under the limit on a query's results. */
async function eventsOf(client, contract, eventName) {
  const events = []
  for (let from = 0n, head = await client.getBlockNumber(); from <= head; from += 1000n) {
    const range = { fromBlock: from, toBlock: from + 999n < head ? from + 999n : head }
    events.push(...(await client.getContractEvents({ ...contract, eventName, ...range })))
  }
  return events.map(({ args }) => args)
}

/** Checks that each message ended once and that the money adds up. Returns the messages' statuses. */
export async function audit({ devnet, sides, acknowledged }) {
  const statuses = []
  for (const [source, target] of [sides, sides.toReversed()]) {
    const sent = []
    for await (const page of scanMessages(devnet.client(source.id)))
      for (const message of page) sent.push(await getMessageStatus(devnet.clients, { message }))

    for (const { message, outcome, waitingFor } of sent)
      assert.notEqual(outcome, 'pending', `${message.id} is stuck: ${waitingFor?.description}`)
    await auditYar(
      sent.filter(({ protocol }) => protocol === 'yar'),
      target,
    )
    await auditIsmp(
      sent.filter(({ protocol }) => protocol === 'ismp'),
      source,
      target,
    )
    statuses.push(...sent)
  }
  const found = new Set(statuses.map(({ message }) => message.id))
  assert.deepEqual(
    acknowledged.filter(({ id }) => !found.has(id)),
    [],
    'messages were lost',
  )
  await auditYarHub(devnet, sides, statuses.filter(({ protocol }) => protocol === 'yar').length)
  return statuses
}

async function auditYar(statuses, target) {
  for (const { message, outcome } of statuses) {
    const { target: address, value } = message.yarTx
    const isRefused = address.toLowerCase() === target.probe.address.toLowerCase()
    assert.equal(outcome, isRefused ? 'rejected' : 'delivered')
    assert.equal(await target.client.getBalance({ address }), isRefused ? 0n : value)
  }
}

async function auditIsmp(statuses, source, target) {
  const calls = new Map()
  for (const { client, probe } of [source, target])
    for (const { commitment, callback } of await eventsOf(client, probe, 'Called'))
      calls.set(commitment, [...(calls.get(commitment) ?? []), callback])
  const byteFees = 32n * (await source.readHost('perByteFee', wireId(target)))

  let spent = 0n
  for (const { message, outcome } of statuses) {
    const isPost = message.kind === 'postRequest'
    const expected = {
      delivered: isPost ? 'onAccept' : 'onGetResponse',
      timedOut: isPost ? 'onPostRequestTimeout' : 'onGetTimeout',
    }
    assert.deepEqual(calls.get(message.id), [expected[outcome]], `callbacks of ${message.id}`)
    // A timeout refunds the stored fee and deletes it. A GET stores its whole charge.
    const { fee } = await source.readHost('requestCommitments', message.id)
    spent += fee + (isPost ? byteFees : 0n)
  }
  assert.equal(await source.balanceOf(source.probe.address), parseEther('1000') - spent)
}

async function auditYarHub(devnet, sides, transactionCount) {
  const { yar } = devnet.chains
  const client = devnet.client(yar.id)
  const hub = { ...yar.contracts.yarHub, abi: yarHubAbi }
  const read = (functionName, ...args) => client.readContract({ ...hub, functionName, args })

  let paid = 0n
  for (const { chain, client } of sides) {
    const request = { ...chain.contracts.yarRequest, abi: yarRequestAbi }
    const deposits = await eventsOf(client, request, 'Deposit')
    paid += sum(deposits.map(({ amount }) => amount * BigInt(chain.custom.crossyard.coinPrice)))
  }
  const commits = await eventsOf(client, hub, 'CommitTransaction')
  const used = sum(commits.map(({ usedFees }) => usedFees))
  assert.equal(commits.length, transactionCount, 'each YarTX is committed once')
  assert.equal(await read('totalLockedFees'), 0n)
  assert.equal(await read('feesBalance'), used)
  assert.equal(await read('deposits', devnet.accounts[0].address), paid - used)
  assert.equal(await client.getBalance(hub), paid, 'each deposit is credited once')
}
