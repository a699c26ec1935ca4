import { getGatewayAsset } from 'crossyard'
import { Orbit } from 'lucide-react'
import { type Chain, parseUnits } from 'viem'
import { alpha, devnet, para } from '../../../network/devnet.ts'
import { balanceOf, yard } from '../../../network/gateway.ts'
import { amountText } from '../../../parts/Amount.tsx'
import { teleportDraft } from '../../send/drafts/teleport.ts'
import type { Scenario, Stage } from '../run.ts'
import { alice, expectOutcome, send, watchGrowth } from './steps.ts'

async function teleport(stage: Stage, from: Chain, to: Chain, tokens: string): Promise<void> {
  const amount = parseUnits(tokens, yard.decimals)
  const transfer = { from, to, asset: yard, amount, recipient: alice.address }
  const message = await send(stage, teleportDraft({ ...transfer, timeout: 0n, fee: 0n }))
  await expectOutcome(message, 'delivered')
}

/** What a chain's gateway has locked, if it is the token's home, or else minted. */
async function bridgedOn({ id }: Chain): Promise<bigint> {
  return (await getGatewayAsset(devnet.client(id), { asset: yard.symbol })).bridged
}

export const tokenToParachain: Scenario = {
  id: 'parachain',
  icon: Orbit,
  title: 'A token to a parachain',
  summary: 'An ERC-20 goes to a chain with no EVM, and part of it comes back.',
  async play(stage) {
    const gain = await watchGrowth(() => balanceOf(yard, para, alice.address))
    const locked = await watchGrowth(() => bridgedOn(alpha))
    const minted = await watchGrowth(() => bridgedOn(para))

    stage.step(
      'Account 0 gives 100 YARD to the gateway on Alpha, which locks them and sends a POST. The gateway module on Para mints as many.',
    )
    await teleport(stage, alpha, para, '100')
    stage.found(
      `Account 0 gained ${amountText(await gain(), yard)} on Para.`,
      `/explorer/para/address/${alice.address}`,
    )

    stage.step('It sends 40 back. Para burns them, and Alpha releases them on a proof of that.')
    await teleport(stage, para, alpha, '40')
    const [onAlpha, onPara] = [await locked(), await minted()].map((sum) => amountText(sum, yard))
    stage.found(`Of the 100, ${onAlpha} stay locked on Alpha, and ${onPara} exist on Para.`)
  },
}
