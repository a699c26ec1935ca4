import { type DragEvent, type ReactNode, useState } from 'react'

type DropZoneProps = { onFile: (file: File) => void; children: ReactNode }

/** Takes a file that is dropped anywhere on it. Put a `FileButton` inside, for the keyboard. */
export function DropZone({ onFile, children }: DropZoneProps): ReactNode {
  const [isOver, setOver] = useState(false)

  function hover(event: DragEvent): void {
    if (!event.dataTransfer.types.includes('Files')) return
    event.preventDefault()
    setOver(true)
  }
  function drop(event: DragEvent): void {
    setOver(false)
    const [file] = event.dataTransfer.files
    if (!file) return
    // Or an editor inside would paste the file's text.
    event.preventDefault()
    event.stopPropagation()
    onFile(file)
  }
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the button inside does the same by keyboard.
    <div
      className="drop-zone"
      data-over={isOver}
      onDragOver={hover}
      onDragLeave={() => setOver(false)}
      onDropCapture={drop}
    >
      {children}
    </div>
  )
}
