import { fetchOrExplain } from '../api/http';

export function saveFile(content: Blob, name: string): void {
  const link = document.createElement('a');
  link.download = name;
  link.href = URL.createObjectURL(content);
  link.click();
  URL.revokeObjectURL(link.href);
}

/** Fetched first, and not just linked, so that a refusal shows its reason instead of being saved as a file. */
export async function download(url: string): Promise<void> {
  const response = await fetchOrExplain(url);
  const name = /filename="([^"]+)"/.exec(response.headers.get('content-disposition') ?? '')?.[1] ?? '';
  saveFile(await response.blob(), name);
}
