// Each script asks `sentry __complete` with the words so far, so it never goes stale. With no answer, files are offered.

const bash = `# Completions for sentry. Load them with: eval "$(sentry cli completion bash)"
_sentry() {
  local line=\${COMP_LINE:0:COMP_POINT} words word rest
  # COMP_WORDS is also split at = and :, so the line is split again.
  read -ra words <<<"$line"
  [[ $line == *[[:space:]] ]] && words+=("")
  local typed=\${words[\${#words[@]}-1]}
  local kept=\${typed%"$2"}
  COMPREPLY=()
  while IFS=$'\\t' read -r word rest; do
    COMPREPLY+=("\${word#"$kept"}")
  done < <("\${1/#\\~/$HOME}" __complete "\${words[@]:1}" 2>/dev/null)
  if [[ \${COMPREPLY[0]-} == */ ]]; then compopt -o nospace 2>/dev/null; fi
  return 0
}
complete -o default -F _sentry sentry
`;

const zsh = `#compdef sentry
# Completions for sentry. After compinit, load them with: eval "$(sentry cli completion zsh)"
_sentry() {
  local line
  local -a whole open
  for line in \${(f)"$(\${(Q)~words[1]} __complete "\${(@Q)words[2,CURRENT-1]}" "$PREFIX" 2>/dev/null)"}; do
    line=\${\${line//:/\\\\:}/$'\\t'/:}
    if [[ $line == */ ]]; then open+=("$line"); else whole+=("$line"); fi
  done
  if (( $#whole + $#open )); then _describe sentry whole -- open -S ''; else _files; fi
}
if [[ $funcstack[1] == _sentry ]]; then _sentry "$@"; else compdef _sentry sentry; fi
`;

const fish = `# Completions for sentry. Load them with: sentry cli completion fish | source
function __sentry_complete
    set -l words (commandline -opc)
    set -l typed (commandline -ct)
    set -l found (sentry __complete $words[2..-1] "$typed" 2>/dev/null)
    if set -q found[1]
        printf '%s\\n' $found
    else
        __fish_complete_path "$typed"
    end
end
complete -c sentry -f -a '(__sentry_complete)'
`;

export const SCRIPTS = { bash, zsh, fish };
