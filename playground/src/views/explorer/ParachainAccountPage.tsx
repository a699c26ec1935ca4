import type { ReactNode } from 'react'
import { formatInteger } from '../../lib/format.ts'
import { parseAddress } from '../../lib/inputs.ts'
import { devnet, hasGateway, para } from '../../network/devnet.ts'
import { useDirectory } from '../../network/directory.ts'
import { balanceOf, yard } from '../../network/gateway.ts'
import { useRead } from '../../network/hooks.ts'
import { parachain } from '../../network/places.ts'
import { Amount } from '../../parts/Amount.tsx'
import { HexValue } from '../../ui/Code.tsx'
import { Card, Facts } from '../../ui/layout.tsx'
import { DetailPage } from './DetailPage.tsx'

export function ParachainAccountPage({ address: text }: { address: string }): ReactNode {
  const { nameOf } = useDirectory()
  const query = useRead('parachainAccount', text, async () => {
    const address = parseAddress(text)
    return {
      address,
      coin: await devnet.client(para.id).getBalance({ address }),
      tokens: hasGateway ? await balanceOf(yard, para, address) : undefined,
      nonce: await parachain.runtime('ismp_queryNonce', address),
    }
  })
  return (
    <DetailPage noun="Account" title={nameOf(text)} place={parachain} query={query}>
      {({ address, coin, tokens, nonce }) => (
        <Card title="State" lead="At the latest block. The parachain has no EVM, and so no slots.">
          <Facts
            of={{
              Address: <HexValue value={address} />,
              Balance: <Amount value={coin} unit={para.nativeCurrency} />,
              'Gateway token': tokens !== undefined && <Amount value={tokens} unit={yard} />,
              Nonce: formatInteger(nonce),
            }}
          />
        </Card>
      )}
    </DetailPage>
  )
}
