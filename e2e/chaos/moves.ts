import { createTestClient, keccak256, numberToHex, parseEther, slice } from 'viem'
import { sendYarTx } from '../../sdk/index.ts'
import { systemAccount } from '../../worker/network/accounts.ts'

export const pick = (random, items) => items[random(items.length)]

function anyNode({ devnet }, random) {
  const chain = pick(random, Object.values(devnet.chains))
  const node = createTestClient({ chain, mode: 'anvil', transport: devnet.transport(chain.id) })
  return { node, client: devnet.client(chain.id) }
}

async function relay({ devnet }, random) {
  for (let steps = 1 + random(3); steps > 0; steps--) await devnet.relayers.step()
}

/** A YarTX pays an address of its own, so that a second delivery would show. */
function sendOne(world, random) {
  const [source, target] = random(2) ? world.sides : world.sides.toReversed()
  const yar = (to) =>
    sendYarTx(source.client, {
      targetChain: target.chain,
      target: to,
      value: BigInt(1 + random(1e6)),
    })
  const terms = {
    fee: parseEther('0.001') * BigInt(random(5)),
    timeout: pick(random, [0n, 0n, 600n]),
  }
  const stranger = slice(keccak256(numberToHex(random(2 ** 30) * 2 ** 20 + random(2 ** 20))), 12)
  return pick(random, [
    () => yar(stranger),
    () => yar(stranger),
    // The probe takes no coin, so this one is rejected.
    () => yar(target.probe.address),
    () => source.post(target, terms),
    () => source.post(target, terms),
    () => source.get(target, terms),
  ])()
}

export async function send(world, random) {
  for (let burst = 1 + random(world.burstSize); burst > 0; burst--)
    world.acknowledged.push(await sendOne(world, random))
}

const faulty = (move, writes) => (world, random) =>
  world.withFault(pick(random, ['refused', 'before', 'after']), 1 + random(writes), () =>
    move(world, random),
  )

async function reorg(world, random) {
  const { node, client } = anyNode(world, random)
  const { number: head, transactions } = await client.getBlock()
  if (head <= (await client.getBlock({ blockTag: 'finalized' })).number) return
  await node.request({ method: 'anvil_reorg', params: [1, []] })
  world.acknowledged = world.acknowledged.filter(
    (one) => !transactions.includes(one.transactionHash),
  )
  world.count('reorgs')
}

async function snapshotAndRevert(world, random) {
  const acknowledged = [...world.acknowledged]
  const id = await world.devnet.snapshot()
  for (const move of [send, faulty(relay, 12), reorg]) await move(world, random)
  await world.devnet.revert(id)
  world.acknowledged = acknowledged
  world.count('reverts')
}

async function dropRelayersTransactions(world, random) {
  const { node } = anyNode(world, random)
  await node.setAutomine(false)
  await relay(world, random)
  await node.request({ method: 'anvil_dropAllTransactions' })
  await node.setAutomine(true)
  world.count('emptied pools')
}

async function starveRelayer(world, random) {
  const { node, client } = anyNode(world, random)
  const { address } = systemAccount(pick(random, ['yar-relayer', 'ismp', 'ismp-consensus']))
  const value = await client.getBalance({ address })
  if (value === 0n) throw new Error(`${address} is not a relayer.`)
  await node.setBalance({ address, value: 0n })
  await relay(world, random)
  await node.setBalance({ address, value: value + (await client.getBalance({ address })) })
  // Or a reorg could undo the refill.
  await node.mine({ blocks: 2 })
  world.count('starved relayers')
}

async function skipTime(world) {
  await world.devnet.increaseTime(700)
  world.count('time skips')
}

const weighted = [
  [6, send],
  [3, relay],
  [2, faulty(send, 4)],
  [5, faulty(relay, 16)],
  [3, reorg],
  [1, snapshotAndRevert],
  [1, dropRelayersTransactions],
  [1, starveRelayer],
  [1, skipTime],
].flatMap(([weight, move]) => Array(weight).fill(move))

/** `random(n)` gives a whole number below `n`. */
export function makeMove(world, random) {
  return pick(random, weighted)(world, random)
}
