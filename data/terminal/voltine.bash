# Completion for voltine(1). Every word that it offers comes from the program: from its help, its list of models, or
# the list that ends its refusal of an unknown name.
# shellcheck shell=bash

_voltine_ask() {
    LANGUAGE=en LC_ALL=C.UTF-8 "$program" "$@" 2>&1 </dev/null
}

_voltine_models() {
    _voltine_ask models | cut -f 1
}

# The names in "… It has: damped, smooth, chaos."
_voltine_refusal() {
    _voltine_ask "$@" | sed -nE 's/^voltine: .*(has|one of): (.*)\.$/\2/p' | sed 's/, /\n/g'
}

# Adds the lines of $1 that begin with the current word, each between $2 and $3. compgen would expand them, and some
# come from the user's files.
_voltine_offer() {
    local name
    while IFS= read -r name; do
        [[ $name =~ ^[[:alnum:]_.-]+$ && ${2-}$name == "$cur"* ]] && COMPREPLY+=("${2-}$name${3-}")
    done <<<"$1"
}

# The line of help for the option $1, if it takes a value.
_voltine_describe() {
    grep -E -e "^  (${1//[^[:alnum:]-]/}, [^ ]+|(-., )?${1//[^[:alnum:]-]/})=" <<<"$help"
}

_voltine_value() {
    local shape meaning
    read -r shape meaning <<<"${1#*=}"
    [[ -n $model ]] || model=$(_voltine_models | head -n 1)
    case $prev in
    --view)
        # Nothing can be written below /dev/null.
        _voltine_offer "$(_voltine_refusal plot "$model" --view '?' -o /dev/null/none.png)" "${cur%"${cur##*,}"}"
        ;;
    --preset) _voltine_offer "$(_voltine_refusal run "$model" --preset '?')" ;;
    --lesson) _voltine_offer "$(_voltine_refusal --lesson '?')" ;;
    --sweep) _voltine_offer "$(_voltine_refusal run "$model" --set '?=1')" ;;
    --set)
        _voltine_offer "$(_voltine_refusal run "$model" --set '?=1')" '' =
        compopt -o nospace
        ;;
    *)
        if [[ $shape == FILE ]]; then
            _filedir
        elif [[ $shape == *'|'* ]]; then
            _voltine_offer "${shape//|/$'\n'}"
        elif [[ $meaning =~ ^[a-z-]+(,\ [a-z-]+)+$ ]]; then
            _voltine_offer "${meaning//, /$'\n'}"
        fi
        ;;
    esac
}

_voltine() {
    # shellcheck disable=SC2034 # _init_completion sets them all.
    local cur prev words cword split
    _init_completion -s -n : || return
    local program=${words[0]/#\~\//$HOME/} command='' model='' help commands option i
    help=$(_voltine_ask --help) || return
    commands=$(sed -nE '/Commands:$/,/^$/s/^  ([a-z-]+) .*/\1/p' <<<"$help")
    if ((cword > 1)) && grep -qxF -e "${words[1]}" <<<"$commands"; then
        command=${words[1]}
        help=$(_voltine_ask "$command" --help)
    fi
    for ((i = ${#command} ? 2 : 1; i < cword; i++)); do
        if [[ ${words[i]} == -* ]]; then
            [[ ${words[i]} != *=* ]] && _voltine_describe "${words[i]}" >/dev/null && ((i++))
        elif [[ -z $model ]]; then
            model=${words[i]/#\~\//$HOME/}
            model=${model//[\\\"\']/}
        fi
    done

    if [[ $prev == -* && $prev != *=* ]] && option=$(_voltine_describe "$prev"); then
        _voltine_value "$option"
    elif [[ $cur == -* ]]; then
        _voltine_offer "$(sed -nE 's/^  (-., )?(--[a-z0-9-]+).*/\2/p' <<<"$help")"
    elif [[ -z $model && ${help%%$'\n\n'*} == *MODEL* ]]; then
        _filedir '@(voltine|voltine-lesson|model|ode|png|svg|csv|tsv|txt|dat|xls|xlsx|ods)'
        _voltine_offer "$(_voltine_models)"
        ((cword > 1)) || _voltine_offer "$commands"
    elif [[ ${help%%$'\n\n'*} == *DATA* ]]; then
        _filedir
    fi
}

complete -F _voltine voltine
