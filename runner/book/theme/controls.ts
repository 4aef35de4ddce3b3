// The figure's controls. Each is a plain form element, and so works by keyboard.
import { defineComponent, h, onUnmounted, ref, type VNode, watch } from "vue";
import { BadInput } from "../../../test/harness/playground.ts";
import { parseCommand } from "../../play/parse-command.ts";
import type { Whose } from "../messages.ts";
import type { Player } from "./player.ts";
import { type Script, TYPED } from "./scripts.ts";

/** How long a step stays when a story plays: a moment to watch, and time to read its caption. */
const WATCH_MS = 1200;
const READ_MS_PER_CHARACTER = 35;

/** A button that cannot be used stays in the tab order, so that the keyboard keeps its place. */
export function button(text: string, onClick: () => void, isOff = false): VNode {
  const attributes = { type: "button", "aria-disabled": isOff, onClick: () => isOff || onClick() };
  return h("button", attributes, text);
}

export function codeSwitch(player: Player): VNode {
  const choice = (whose: Whose, text: string): VNode => {
    const checked = player.state.whose === whose;
    const input = h("input", {
      type: "radio",
      name: "whose",
      checked,
      onChange: () => player.use(whose),
    });
    return h("label", [input, text]);
  };
  return h("div", { class: "kv-switch", role: "radiogroup", "aria-label": "Whose code runs" }, [
    choice("learner", "Your code"),
    choice("reference", "Reference"),
  ]);
}

/** This button goes away when it is pressed, so it hands the keyboard to the switch. */
export function referenceButton(player: Player): VNode {
  return button("Watch the reference", () => {
    document.querySelector<HTMLElement>(".kv-switch label:last-child input")?.focus();
    player.use("reference");
  });
}

export function scriptList(player: Player, scripts: Script[]): VNode {
  const onChange = ({ target }: Event): void =>
    player.choose(scripts[(target as HTMLSelectElement).selectedIndex]);
  const value = player.state.script?.title;
  const options = scripts.map(({ title }) => h("option", { key: title, value: title }, title));
  return h("select", { "aria-label": "Story", value, onChange }, options);
}

export function slider(player: Player): VNode | undefined {
  const { menu, position } = player.state;
  if (menu?.slider === undefined) return undefined;
  const { label, least, most } = menu.slider;
  const onInput = ({ target }: Event): void =>
    player.slideTo((target as HTMLInputElement).valueAsNumber);
  return h("label", { class: "kv-slider" }, [
    h("span", `${label} ${position}`),
    h("input", {
      type: "range",
      min: least,
      max: most,
      value: position,
      onInput,
      "aria-label": label,
    }),
  ]);
}

export const Stepper = defineComponent(
  ({ player }: { player: Player }) => {
    const { state } = player;
    const isPlaying = ref(false);
    const last = (): number => state.script?.steps.length ?? 0;
    const goTo = (index: number): void => {
      isPlaying.value = false;
      player.goTo(index);
    };
    const restart = (): void =>
      player.choose(state.script?.kind === "typed" ? TYPED : (state.script ?? TYPED));
    const play = (): void => {
      isPlaying.value = !isPlaying.value;
      if (isPlaying.value) player.goTo(state.index === last() ? 0 : state.index + 1);
    };

    let timer: number | undefined;
    watch(
      () => state.script,
      () => {
        isPlaying.value = false;
      },
    );
    watch([() => state.shown, () => state.isBusy, isPlaying], ([shown]) => {
      clearTimeout(timer);
      if (!isPlaying.value || state.isBusy) return;
      if (state.index === last() || shown?.frame.error !== undefined) isPlaying.value = false;
      const ms = WATCH_MS + READ_MS_PER_CHARACTER * (shown?.caption.length ?? 0);
      if (isPlaying.value) timer = window.setTimeout(() => player.goTo(state.index + 1), ms);
    });
    onUnmounted(() => clearTimeout(timer));

    const onKeydown = (event: KeyboardEvent): void => {
      const moves = {
        ArrowLeft: state.index - 1,
        ArrowRight: state.index + 1,
        Home: 0,
        End: last(),
      };
      if (!(event.key in moves) || event.altKey || event.metaKey || event.ctrlKey) return;
      event.preventDefault();
      goTo(moves[event.key as keyof typeof moves]);
    };
    return () =>
      h("div", { class: "kv-stepper", role: "group", "aria-label": "Steps", onKeydown }, [
        button("Restart", () => {
          isPlaying.value = false;
          restart();
        }),
        button("Back", () => goTo(state.index - 1), state.index === 0),
        button("Next", () => goTo(state.index + 1), state.index === last()),
        button(isPlaying.value ? "Pause" : "Play", play, last() === 0),
        h("span", { class: "kv-count" }, `${state.index} of ${last()}`),
      ]);
  },
  { props: ["player"] },
);

/** Takes the commands of `npm run play`. */
export const Prompt = defineComponent(
  ({ player }: { player: Player }) => {
    const field = ref<HTMLInputElement>();
    const complaint = ref("");
    const isHelpOpen = ref(false);
    const commands = () => player.state.menu?.commands ?? [];

    const onSubmit = (event: Event): void => {
      event.preventDefault();
      const input = field.value as HTMLInputElement;
      const line = input.value.trim();
      complaint.value = "";
      try {
        if (line.toLowerCase() === "help") isHelpOpen.value = true;
        else if (line.toLowerCase() === "restart") player.choose(TYPED);
        else if (line !== "" && parseCommand(line, commands())) player.type(line);
        input.value = "";
      } catch (error) {
        if (!(error instanceof BadInput)) throw error;
        complaint.value = error.message;
      }
    };
    const toggleHelp = (): void => {
      isHelpOpen.value = !isHelpOpen.value;
    };
    const help = (): VNode[] => [
      ...commands().flatMap(({ usage, about }) => [h("dt", usage), h("dd", about)]),
      h("dt", '"a b"'),
      h("dd", "quote a word to put spaces in it"),
    ];
    return () =>
      h("form", { class: "kv-prompt", onSubmit }, [
        h("input", {
          ref: field,
          "aria-label": "Command",
          placeholder: commands()[0]?.usage,
          autocomplete: "off",
          autocapitalize: "off",
          spellcheck: false,
        }),
        h("button", { type: "submit" }, "Run"),
        h(
          "button",
          { type: "button", "aria-expanded": isHelpOpen.value, onClick: toggleHelp },
          "Help",
        ),
        complaint.value !== "" &&
          h("p", { class: "kv-complaint", role: "alert" }, `✗ ${complaint.value}`),
        isHelpOpen.value && h("dl", help()),
      ]);
  },
  { props: ["player"] },
);
