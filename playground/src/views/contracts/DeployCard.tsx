import type { DevnetChain } from 'crossyard/devnet'
import { Rocket } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { encodeDeployData, getContractError, type Hex, toHex } from 'viem'
import { sendTransaction } from 'viem/actions'
import { type Contract, planDeployment } from '../../lib/contract.ts'
import { shorten } from '../../lib/format.ts'
import { parseInteger } from '../../lib/inputs.ts'
import { rememberDeployment } from '../../network/deployments.ts'
import { alpha, beta, chains, devnet } from '../../network/devnet.ts'
import { useAddress, useWithWallet } from '../../network/hooks.ts'
import { AbiFields, useAbiForm } from '../../parts/AbiFields.tsx'
import { Checkbox, Select, TextInput, useField } from '../../ui/fields.tsx'
import { Card } from '../../ui/layout.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'
import { suggestions } from './suggestions.ts'

const deployer = alpha.contracts.create2Deployer.address

export function DeployCard({ contracts }: { contracts: Contract[] }): ReactNode {
  const [name, setName] = useState<string>()
  const contract = contracts.find((one) => one.name === name) ?? contracts[0]
  return (
    <Card title="Deploy" lead="CREATE2 gives it one address on every chain.">
      {contract ? (
        <>
          <Select
            label="Contract to deploy"
            options={contracts}
            value={contract}
            onChange={(chosen) => setName(chosen.name)}
            nameOf={(one) => one.name}
          />
          <DeployForm key={contract.bytecode} contract={contract} />
        </>
      ) : (
        <p className="muted">Compile the source or load an artifact first.</p>
      )}
    </Card>
  )
}

function DeployForm({ contract }: { contract: Contract }): ReactNode {
  const { name, abi, bytecode } = contract
  const inputs = abi.find((item) => item.type === 'constructor')?.inputs ?? []
  const form = useAbiForm(inputs, suggestions(alpha, useAddress()))
  const saltField = useField('1', (text) => toHex(parseInteger(text), { size: 32 }))
  const [targets, setTargets] = useState<DevnetChain[]>([alpha, beta])
  const withWallet = useWithWallet()
  const task = useTask()
  const { args } = form
  const salt = saltField.value

  async function deploy(salt: Hex): Promise<string> {
    const initCode = encodeDeployData({ abi, bytecode, args })
    const { address, call } = planDeployment(deployer, initCode, salt)
    const results: string[] = []
    for (const chain of targets) {
      const client = devnet.client(chain.id)
      const isThere = !!(await client.getCode({ address }))
      if (!isThere) {
        // The deployer hides why a constructor reverts. A plain creation tells.
        await client.call({ account: deployer, data: initCode }).catch((error) => {
          throw getContractError(error, { abi, args: [], functionName: 'constructor' })
        })
        await withWallet(chain, (wallet) => sendTransaction(wallet, call))
      }
      rememberDeployment({ name, abi, address })
      results.push(isThere ? `${chain.name} (already there)` : chain.name)
    }
    return `${name} is at ${shorten(address)} on ${new Intl.ListFormat('en').format(results)}.`
  }

  return (
    <>
      <AbiFields {...form} />
      <TextInput
        label="Salt"
        field={saltField}
        hint="In the constructor, msg.sender is the CREATE2 deployer: pass an owner in."
      />
      <fieldset>
        <legend>Chains</legend>
        {chains.map((chain) => (
          <Checkbox
            key={chain.id}
            isChecked={targets.includes(chain)}
            onChange={(isOn) =>
              setTargets(chains.filter((one) => (one === chain ? isOn : targets.includes(one))))
            }
          >
            {chain.name}
          </Checkbox>
        ))}
      </fieldset>
      <TaskButton
        task={task}
        job={args && salt && targets.length > 0 && (() => deploy(salt))}
        variant="primary"
        icon={Rocket}
      >
        Deploy
      </TaskButton>
      <Outcome task={task} />
    </>
  )
}
