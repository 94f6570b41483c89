// Whether this machine can hold a source. It is asked before a download, which would otherwise fail at its very end.
import { stat, statfs } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { max } from 'd3-array';
import { Fault } from '../../errors.ts';
import { formatNumber } from '../../format.ts';
import { memoryBytes } from '../../pool/machine.ts';
import { bytesOf, megabytes } from '../../sources/downloads/index.ts';
import type { Source } from '../../sources/downloads/source.ts';
import type { LocalLibrary } from '../local-library.ts';

/** Memory is counted as --memory-mb counts it. */
const MB = 2 ** 20;
const ofMemory = (mb: number): string => `${formatNumber(Math.floor(mb))} MB`;

/** Files are unpacked one at a time. */
const unpackedBytesOf = ({ files }: Source): number => max(files, (file) => file.unpackedBytes) ?? 0;

/** Lists what a source needs, as in `107 MB of disk`. */
export function needsOf(source: Source): string[] {
  return [
    source.memory && `${ofMemory(source.memory.peakMb)} of memory`,
    `${megabytes(bytesOf(source))} of disk`,
    unpackedBytesOf(source) > 0 && `${megabytes(unpackedBytesOf(source))} in the temporary folder`,
  ].filter((need) => typeof need === 'string');
}

function memoryShortage({ id, memory }: Source, { usedBytes, maxBytes }: LocalLibrary): string | undefined {
  if (!memory) return undefined;
  const [machineMb, usedMb] = [memoryBytes() / MB, Math.ceil(usedBytes / MB)];
  if (machineMb < memory.peakMb)
    return `Reading it needs ${ofMemory(memory.peakMb)} of memory, and this machine or container has ${ofMemory(machineMb)}. To save its files for a larger one, run "graunt fetch-data ${id} --out FOLDER".`;
  const leftMb = Math.max(0, maxBytes / MB - usedMb);
  if (leftMb < memory.tablesMb)
    return `Reading it needs ${ofMemory(memory.tablesMb)} of the memory for tables, and ${ofMemory(leftMb)} is left. Give --memory-mb ${usedMb + memory.tablesMb} or more.`;
  return undefined;
}

/** A disk that does not tell its size, as some network disks do not, is taken to have room. */
async function diskOf(folder: string): Promise<{ device?: number; freeBytes: number }> {
  const [entry, disk] = await Promise.all([stat(folder), statfs(folder)]).catch(() => []);
  return {
    device: entry?.dev,
    freeBytes: disk?.blocks ? disk.bavail * disk.bsize : Number.POSITIVE_INFINITY,
  };
}

async function diskShortages(folder: string, bytes: number, temporaryBytes: number): Promise<string[]> {
  const [own, temporary] = await Promise.all([diskOf(folder), diskOf(tmpdir())]);
  const isOneDisk = own.device === temporary.device;
  const needs = [
    { ...own, bytes: bytes + (isOneDisk ? temporaryBytes : 0), where: 'on the disk that it is saved to' },
    {
      ...temporary,
      bytes: isOneDisk ? 0 : temporaryBytes,
      where: 'in the temporary folder, which TMPDIR sets',
    },
  ];
  return needs
    .filter((need) => need.freeBytes < need.bytes)
    .map(
      (need) => `It needs ${megabytes(need.bytes)} ${need.where}, and ${megabytes(need.freeBytes)} is free.`,
    );
}

/** `folder` takes the files. With no `library` to read them, they need no memory and are not unpacked. */
export async function requireRoom(source: Source, folder: string, library?: LocalLibrary): Promise<void> {
  const shortages = [
    library && memoryShortage(source, library),
    ...(await diskShortages(folder, bytesOf(source), library ? unpackedBytesOf(source) : 0)),
  ].filter(Boolean);
  if (shortages.length > 0) throw new Fault('limit', shortages.join(' '));
}
