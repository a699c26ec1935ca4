import type { ReactNode } from 'react'
import { ismpVersion, otherVersion } from '../../network/devnet.ts'
import { switchVersion } from '../../network/versions.ts'
import { Button } from '../../ui/Button.tsx'
import { Card } from '../../ui/layout.tsx'

const descriptions = {
  1: 'Version 1 has POST responses, per-byte fees and the token gateway. Apps use @hyperbridge/core 1.6.',
  2: "Version 2 is today's Hyperbridge: no responses, and no fee per byte. Apps use @hyperbridge/core 2.3.",
}

export function VersionCard(): ReactNode {
  return (
    <Card title="ISMP version" lead={descriptions[ismpVersion]}>
      <div className="row">
        <Button onClick={() => switchVersion(otherVersion)}>
          Switch to version {otherVersion}
        </Button>
        <small>Each has its own network. This one is kept.</small>
      </div>
    </Card>
  )
}
