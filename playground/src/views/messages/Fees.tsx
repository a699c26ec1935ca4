import type { IsmpMessageStatus, MessageStatus, YarMessageStatus } from 'crossyard'
import type { ReactNode } from 'react'
import { parseAbi } from 'viem'
import { devnet, feeToken, yar } from '../../network/devnet.ts'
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

function IsmpFees({ message, outcome }: IsmpMessageStatus): ReactNode {
  const { chain } = placeOf(message.sourceChainId)
  const { data: held } = useRead('heldFee', message.id, async () => {
    if (!chain) return 0n
    const [fee] = await devnet.client(chain.id).readContract({
      ...chain.contracts.ismpHost,
      abi: commitmentsAbi,
      functionName: message.kind === 'postResponse' ? 'responseCommitments' : 'requestCommitments',
      args: [message.id],
    })
    return fee
  })
  const added = (held ?? 0n) - message.fee
  return (
    <Facts
      of={{
        'For the relayer': <Amount value={message.fee} unit={feeToken} />,
        'Added since': added > 0n && <Amount value={added} unit={feeToken} />,
        Refund: outcome === 'timedOut' && 'Paid back to the payer',
      }}
    />
  )
}
