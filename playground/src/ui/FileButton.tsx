import { Upload } from 'lucide-react'
import { type ReactNode, useRef } from 'react'
import { Button } from './Button.tsx'

type FileButtonProps = { onFile: (file: File) => void; children: string }

export function FileButton({ onFile, children }: FileButtonProps): ReactNode {
  const input = useRef<HTMLInputElement>(null)
  return (
    <>
      <Button icon={Upload} onClick={() => input.current?.click()}>
        {children}
      </Button>
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ target }) => {
          const [file] = target.files ?? []
          if (file) onFile(file)
          // Or choosing the same file again would do nothing.
          target.value = ''
        }}
      />
    </>
  )
}
