// A recording that has just been dropped: what was understood, what is lacking, and storing it.
import { useLayoutEffect, useState } from "preact/hooks";
import { datasetHref } from "../state/address.js";
import { isConflict } from "../state/errors.js";
import { takeOfferedFile } from "../state/handover.js";
import type { Lobby } from "../state/lobby.js";
import {
  Button,
  Empty,
  Failure,
  Field,
  Loading,
  pickFile,
  useFileDrop,
  useStore,
} from "../ui/kit/index.js";
import { Page } from "../ui/page.js";
import { Facts, inPageWords, Warnings } from "./facts.js";
import { Intake } from "./intake.js";
import { OptionsForm } from "./options_form.js";
import { Player } from "./player.js";

export function IntakeView({ lobby }: { lobby: Lobby }) {
  const [file, setFile] = useState(takeOfferedFile);
  const [intake, setIntake] = useState<Intake>();
  useLayoutEffect(() => {
    const made = file && new Intake(lobby.client, file);
    setIntake(made);
    return () => made?.close();
  }, [lobby.client, file]);
  const { dropping, handlers } = useFileDrop(setFile);
  const pick = async () => setFile((await pickFile("")) ?? file);
  const choose = (
    <Button icon="upload" kind={intake ? undefined : "primary"} onClick={pick}>
      {intake ? "Another file" : "Choose a file"}
    </Button>
  );
  return (
    <Page title={file?.name ?? "Load a recording"} actions={intake && choose}>
      <div class={dropping ? "intake dropping" : "intake"} {...handlers}>
        {intake ? (
          <OpenIntake key={intake} intake={intake} />
        ) : (
          <Empty icon="upload" title="Drop a recording here">
            <p>
              A CSV with an id, a time, x and y, or a file of PeTrack, JuPedSim, Vadere or a public
              dataset.
            </p>
            {choose}
          </Empty>
        )}
      </div>
    </Page>
  );
}

function OpenIntake({ intake }: { intake: Intake }) {
  useStore(intake);
  const { report, error, sent, show, formats } = intake;
  if (!report && !error) {
    return (
      <Loading
        title={sent < 1 ? `Sending the file… ${Math.floor(100 * sent)} %` : "Reading the file…"}
      />
    );
  }
  const instead = error ? (
    <Failure title="It cannot be read like this">
      <p class="cause">{report ? inPageWords(error.message) : error.message}</p>
      <p>Nothing was stored. Change how it is read, or mend the file and drop it here again.</p>
    </Failure>
  ) : (
    <Empty icon="layers" title="Which column is which?">
      <p>The tracks appear here once the columns are named.</p>
    </Empty>
  );
  return (
    <Player {...{ show, instead }}>
      <OptionsForm intake={intake} />
      <div role="status">{report && !error && <Warnings warnings={report.warnings} />}</div>
      {report && show && <Facts {...{ report, formats }} scene={show.scene} />}
      <Storing intake={intake} />
    </Player>
  );
}

function Storing({ intake }: { intake: Intake }) {
  const [name, setName] = useState(intake.file.name.replace(/(?<=.)\.[^.]*$/, ""));
  const [refusal, setRefusal] = useState<Error>();
  const [storing, setStoring] = useState(false);
  const store = (overwrite: boolean) => {
    setStoring(true);
    intake
      .save(name.trim(), overwrite)
      .then((saved) => location.replace(datasetHref(saved.name)), setRefusal)
      .finally(() => setStoring(false));
  };
  const submit = (event: Event) => {
    event.preventDefault();
    store(false);
  };
  const type = ({ currentTarget }: { currentTarget: HTMLInputElement }) => {
    setName(currentTarget.value);
    setRefusal(undefined);
  };
  return (
    <form class="storing" onSubmit={submit}>
      <Field label="Name">
        <input type="text" required autocomplete="off" value={name} onInput={type} />
      </Field>
      {refusal && (
        <p class="danger" role="alert">
          {inPageWords(refusal.message)}
        </p>
      )}
      <div class="actions">
        {isConflict(refusal) && (
          <Button kind="danger" disabled={storing} onClick={() => store(true)}>
            Replace it
          </Button>
        )}
        <Button type="submit" kind="primary" icon="save" disabled={storing || !intake.isReady}>
          Store as a dataset
        </Button>
      </div>
    </form>
  );
}
