import type { MessageStatus } from 'crossyard'
import { Orbit } from 'lucide-react'
import { type Address, type Chain, type Hash, parseEther, parseUnits } from 'viem'
import { amountText } from '../../../lib/format.ts'
import { alpha, devnet, para } from '../../../network/devnet.ts'
import { balanceOf, yard } from '../../../network/gateway.ts'
import { teleportDraft } from '../../send/drafts/teleport.ts'
import type { Scenario, Stage } from '../run.ts'
import { alice, deliveryOf, expectAmount, expectOutcome, paidTo, send } from './steps.ts'

const [there, back] = [parseUnits('100', yard.decimals), parseUnits('40', yard.decimals)]

const { tokenGateway, yardToken } = alpha.contracts

async function teleport(
  stage: Stage,
  from: Chain,
  to: Chain,
  amount: bigint,
): Promise<MessageStatus> {
  const transfer = { from, to, asset: yard, amount, recipient: alice.address }
  const message = await send(stage, teleportDraft({ ...transfer, timeout: 0n, fee: 0n }))
  return expectOutcome(message, 'delivered')
}

async function yardsPaidTo(to: Address, hash: Hash): Promise<bigint> {
  const { logs } = await devnet.client(alpha.id).getTransactionReceipt({ hash })
  return paidTo(to, yardToken?.address, logs)
}

export const tokenToParachain: Scenario = {
  id: 'parachain',
  icon: Orbit,
  title: 'A token to a parachain',
  summary: 'An ERC-20 goes to a chain with no EVM, and part of it comes back.',
  requires: {
    sources: [alpha, para],
    hasFreeDelivery: true,
    funds: [
      { chain: alpha, token: yardToken?.address, amount: there },
      { chain: para, amount: parseEther('1') },
    ],
  },
  async play(stage) {
    // Para keeps no logs of a balance, so the story's own amount is checked against the change.
    const before = await balanceOf(yard, para, alice.address)
    const gain = async (): Promise<bigint> => (await balanceOf(yard, para, alice.address)) - before

    stage.step(
      'Account 0 gives 100 YARD to the gateway on Alpha, which locks them and sends a POST. The gateway module on Para mints as many.',
    )
    const { message } = await teleport(stage, alpha, para, there)
    const locked = await yardsPaidTo(tokenGateway?.address as Address, message.transactionHash)
    stage.found(
      `Account 0 gained ${amountText(expectAmount(await gain(), locked), yard)} on Para.`,
      `/explorer/para/address/${alice.address}`,
    )

    stage.step('It sends 40 back. Para burns them, and Alpha releases them on a proof of that.')
    const returned = await teleport(stage, para, alpha, back)
    const onAlpha = locked - (await yardsPaidTo(alice.address, deliveryOf(returned)))
    const onPara = expectAmount(await gain(), onAlpha)
    stage.found(
      `Of the 100, ${amountText(onAlpha, yard)} stay locked on Alpha, and ${amountText(onPara, yard)} exist on Para.`,
    )
  },
}
