import type { Element } from "domhandler";
import type { ChosenFile } from "../../../dom/field-state.ts";
import { setState } from "../../../dom/field-state.ts";
import { setAttribute } from "../../../dom/mutate.ts";
import { documentOf, hasAttribute } from "../../../dom/nodes.ts";
import { quote, USE_A_BROWSER } from "../../../errors/wording.ts";
import { isMultiple } from "../../../forms/options.ts";
import { controlsOf } from "../../../forms/owner.ts";
import { filesOf } from "../../../forms/state.ts";
import { isPlainObject } from "../../../support/objects.ts";
import type { Channel, Reply } from "../channel/channel.ts";
import type { Settler } from "../channel/settler.ts";
import type { LiveSocket } from "../channel/socket.ts";
import type { Dialect } from "../dialect.ts";
import { asObject, type JsonObject } from "../json.ts";
import type { Recipient } from "./targets.ts";

const UPLOAD_REF = "data-phx-upload-ref";
const DEFAULT_CHUNK_BYTES = 64_000;

/** A file that the server has been told about. */
interface Upload {
  readonly ref: string;
  readonly file: ChosenFile;
  isDone: boolean;
}

export const isUploadInput = (element: Element): boolean => hasAttribute(element, UPLOAD_REF);

export const isAutoUpload = (input: Element): boolean => hasAttribute(input, "data-phx-auto-upload");

const refsIn = (input: Element, list: string): string[] =>
  input.attribs[`data-phx-${list}-refs`]?.split(",").filter(Boolean) ?? [];

/** Whether the server has refused a file of the form. From LiveView 1.2.10 that stops a submit before it starts. */
export const hasUploadErrors = (form: Element): boolean =>
  controlsOf(form).some((control) => refsIn(control, "error").length > 0);

function describe({ ref, file }: Upload): JsonObject {
  return {
    ref,
    name: file.name,
    size: file.content.length,
    type: file.type,
    last_modified: file.lastModified,
    relative_path: "",
  };
}

/** The files of a page's live file inputs, and their way to the server. */
export class Uploads {
  readonly #socket: LiveSocket;
  readonly #settler: Settler;
  readonly #byInput = new Map<Element, Upload[]>();
  #nextRef = 0;
  #dropsRequired = false;

  constructor(socket: LiveSocket, settler: Settler) {
    this.#socket = socket;
    this.#settler = settler;
  }

  /** Takes in the files just chosen, and gives the `uploads` of the change event. */
  announce(input: Element, dialect: Dialect): JsonObject {
    const known = this.#byInput.get(input) ?? [];
    // The official client passes over an empty file.
    const chosen = filesOf(input).filter(
      (file) => file.content.length > 0 && !known.some((upload) => upload.file === file),
    );
    const added = chosen.map((file) => ({ ref: String(this.#nextRef++), file, isDone: false }));
    const uploads = [...(isMultiple(input) || added.length === 0 ? known : []), ...added];
    this.#byInput.set(input, uploads);
    this.#dropsRequired = dialect.dropsRequired;
    const listed = uploads
      .filter(({ isDone }) => !isDone)
      .map((upload) => ({ path: input.attribs.name, ...describe(upload) }));
    return listed.length > 0 ? { [input.attribs[UPLOAD_REF] ?? ""]: listed } : {};
  }

  /** Drops the files that the server no longer lists: those cancelled or consumed. */
  sync(): void {
    for (const [input, known] of this.#byInput) {
      const active = documentOf(input) ? refsIn(input, "active") : [];
      const uploads = known.filter(({ ref }) => active.includes(ref));
      setState(input, { files: uploads.map(({ file }) => file) });
      if (uploads.length > 0 && this.#dropsRequired) setAttribute(input, "required", undefined);
      if (uploads.length > 0) this.#byInput.set(input, uploads);
      else this.#byInput.delete(input);
    }
  }

  hasUnsent(form: Element): boolean {
    return controlsOf(form).some((input) => this.#unsent(input).length > 0);
  }

  /** Sends the form's files that are still to go. Resolves to whether all have arrived. */
  async send(form: Element, recipient: Recipient): Promise<boolean> {
    for (const input of controlsOf(form).filter((control) => this.#unsent(control).length > 0))
      await this.#sendInput(input, recipient);
    return !recipient.view.isLeft && !this.hasUnsent(form);
  }

  #unsent(input: Element): Upload[] {
    return this.#byInput.get(input)?.filter(({ isDone }) => !isDone) ?? [];
  }

  async #sendInput(input: Element, recipient: Recipient): Promise<void> {
    const uploads = this.#unsent(input);
    const preflight = { ref: input.attribs[UPLOAD_REF], entries: uploads.map(describe), cid: recipient.cid };
    const response = await recipient.view.request("allow_upload", preflight, "the preflight of an upload");
    if (!response || response.error) return;
    const tokens = asObject("the entries of a preflight", response.entries);
    const allowed = uploads.filter(({ ref }) => tokens[ref]);
    if (allowed.length < uploads.length && !isAutoUpload(input)) return;

    const chunkBytes = Number(asObject("an upload's config", response.config ?? {}).chunk_size);
    for (const upload of allowed) {
      const token = tokens[upload.ref];
      if (isPlainObject(token) && token.uploader) {
        const how = `goes straight to storage through the external uploader ${quote(String(token.uploader))}`;
        this.#socket.complain(
          `The file ${quote(upload.file.name)} ${how}, which is JavaScript and is never run. Upload over the socket in tests. ${USE_A_BROWSER}`,
        );
        return;
      }
      await this.#sendFile(
        input,
        upload,
        token,
        chunkBytes >= 1 ? Math.floor(chunkBytes) : DEFAULT_CHUNK_BYTES,
        recipient,
      );
    }
  }

  async #sendFile(
    input: Element,
    upload: Upload,
    token: unknown,
    chunkBytes: number,
    { view, cid }: Recipient,
  ): Promise<void> {
    const { name, content } = upload.file;
    const about = `the upload of ${quote(name)}`;
    const channel: Channel = { topic: `lvu:${upload.ref}`, name: `${about} to ${view.name}` };
    const ids = {
      event: input.attribs["phx-progress"] ?? null,
      ref: input.attribs[UPLOAD_REF],
      entry_ref: upload.ref,
      cid,
    };
    const report = (progress: unknown): Promise<unknown> => view.request("progress", { ...ids, progress }, about);
    const isWanted = (): boolean => !view.isLeft && this.#unsent(input).includes(upload);
    if (!isWanted()) return;

    let reply = await new Promise<Reply | undefined>((resolve) => this.#socket.join(channel, { token }, resolve));
    for (let sent = 0, reported = -1; reply?.ok && sent < content.length && isWanted(); ) {
      const payload = content.subarray(sent, sent + chunkBytes);
      reply = await this.#socket.request(channel, { event: "chunk", payload, about: "a chunk" });
      if (!reply?.ok) break;
      this.#settler.extend();
      sent += payload.length;
      upload.isDone = sent === content.length;
      const progress = Math.floor((sent / content.length) * 100);
      if (progress > reported) await report(progress);
      reported = progress;
    }
    // A finished upload's channel holds its file, and is the server's to close.
    if (upload.isDone) return;
    this.#socket.leave(channel);
    const reason = reply && !reply.ok ? (reply.response.reason ?? "failed") : undefined;
    if (reason !== undefined && reason !== "writer_error") await report({ error: reason });
  }
}
