/** A render like that of `<.live_file_input>` in a form. Dynamic 0 holds the active refs, and 1 more attributes. */
export const UPLOAD_FORM = {
  s: [
    '<form id=f phx-change="check" phx-submit="save"><label>File <input type=file id=u name=doc data-phx-upload-ref=u data-phx-active-refs="',
    '"',
    "></label><button>Save</button></form>",
  ],
  0: "",
  1: "",
};

export const uploadDiff = (activeRefs: string) => ({ 0: activeRefs });
