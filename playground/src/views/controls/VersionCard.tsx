import type { ReactNode } from 'react'
import { chosenVersion, ismpVersion } from '../../network/devnet.ts'
import { Button } from '../../ui/Button.tsx'
import { Card } from '../../ui/layout.tsx'

const descriptions = {
  1: 'Version 1 has POST responses, per-byte fees and the token gateway. Apps use @hyperbridge/core 1.6.',
  2: "Version 2 is today's Hyperbridge: no responses, and no fee per byte. Apps use @hyperbridge/core 2.3.",
}

const other = ismpVersion === 1 ? 2 : 1

function switchVersion(): void {
  chosenVersion.set(other)
  location.reload()
}

export function VersionCard(): ReactNode {
  return (
    <Card title="ISMP version" lead={descriptions[ismpVersion]}>
      <div className="row">
        <Button onClick={switchVersion}>Switch to version {other}</Button>
        <small>Each has its own network. This one is kept.</small>
      </div>
    </Card>
  )
}
