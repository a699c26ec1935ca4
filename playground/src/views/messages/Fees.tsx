import type { IsmpMessage, IsmpMessageStatus, MessageStatus, YarMessageStatus } from 'crossyard'
import type { ReactNode } from 'react'
import { erc20Abi, isAddressEqual, parseAbi, parseEventLogs } from 'viem'
import { devnet, feeUnitOf, yar } from '../../network/devnet.ts'
import { useRead } from '../../network/hooks.ts'
import { placeOf } from '../../network/places.ts'
import { Amount } from '../../parts/Amount.tsx'
import { Facts } from '../../ui/layout.tsx'

export function Fees({ status }: { status: MessageStatus }): ReactNode {
  return status.protocol === 'yar' ? <YarFees {...status} /> : <IsmpFees {...status} />
}

function YarFees({ fees }: YarMessageStatus): ReactNode {
  if (!fees) return <p className="muted">The hub has locked nothing yet.</p>
  const show = (value: bigint | undefined): ReactNode =>
    value !== undefined && <Amount value={value} unit={yar.nativeCurrency} />
  return (
    <Facts
      of={{ Locked: show(fees.locked), Used: show(fees.used), Returned: show(fees.returned) }}
    />
  )
}

const commitmentsAbi = parseAbi([
  'function requestCommitments(bytes32) view returns (uint256 fee, address sender)',
  'function responseCommitments(bytes32) view returns (uint256 fee, address sender)',
])

/** What the sending transaction gave the host, and what the host now holds for the relayer. */
async function readFees(message: IsmpMessage): Promise<{ paid?: bigint; held: bigint }> {
  const { chain, runtime } = placeOf(message.sourceChainId)
  if (!chain) return { held: (await runtime?.('ismp_queryMessage', message.id))?.escrow?.fee ?? 0n }
  const { id, contracts } = chain
  const client = devnet.client(id)
  const { logs } = await client.getTransactionReceipt({ hash: message.transactionHash })
  const args = { to: contracts.ismpHost.address }
  const paid = parseEventLogs({ abi: erc20Abi, eventName: 'Transfer', args, logs })
    .filter(({ address }) => isAddressEqual(address, contracts.feeToken.address))
    .reduce((sum, transfer) => sum + transfer.args.value, 0n)
  const [held] = await client.readContract({
    ...contracts.ismpHost,
    abi: commitmentsAbi,
    functionName: message.kind === 'postResponse' ? 'responseCommitments' : 'requestCommitments',
    args: [message.id],
  })
  return { paid, held }
}

function IsmpFees({ message, outcome }: IsmpMessageStatus): ReactNode {
  const { data } = useRead('ismpFees', message.id, () => readFees(message))
  const added = (data?.held ?? 0n) - message.fee
  const unit = feeUnitOf(message.sourceChainId)
  return (
    <Facts
      of={{
        'Paid to the host': data?.paid !== undefined && <Amount value={data.paid} unit={unit} />,
        'For the relayer': <Amount value={message.fee} unit={unit} />,
        'Added since': added > 0n && <Amount value={added} unit={unit} />,
        Refund: outcome === 'timedOut' && "The relayer's fee went back to the payer",
      }}
    />
  )
}
