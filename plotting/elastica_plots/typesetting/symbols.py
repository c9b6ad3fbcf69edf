"""The mathematical symbols that both LaTeX, with no package, and matplotlib can set."""


def _by_name(pairs: str) -> dict[str, str]:
    return {"\\" + pair[1:]: pair[0] for pair in pairs.split()}


GREEK = _by_name(
    """αalpha βbeta γgamma δdelta ϵepsilon εvarepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa
    λlambda μmu νnu ξxi πpi ϖvarpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon ϕphi φvarphi χchi
    ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega"""
)
# These have a space on each side.
RELATIONS = _by_name(
    """≤leq ≥geq ≠neq ≈approx ∼sim ≃simeq ≡equiv ∝propto ≪ll ≫gg ∈in ⊂subset ⊆subseteq
    →to →rightarrow ←leftarrow ↔leftrightarrow ⇒Rightarrow ↦mapsto ⊥perp ∣mid"""
)
_OTHERS = _by_name(
    """±pm ∓mp ×times ÷div ·cdot ∗ast ⋆star ∘circ •bullet ⊗otimes ⊕oplus ⊙odot ∪cup ∩cap ∖setminus
    ∞infty ∇nabla ∂partial ℓell ∑sum ∏prod ∫int ∅emptyset ∀forall ∃exists ⊤top †dagger ‡ddagger
    ′prime ↑uparrow ↓downarrow …dots …ldots ⋯cdots ⟨langle ⟩rangle ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil
    |vert ‖Vert {lbrace }rbrace %%"""
)
SYMBOLS = GREEK | RELATIONS | _OTHERS
COMMANDS = {character: command for command, character in SYMBOLS.items()}
# Greek letters that TeX writes as their Latin look-alikes.
LATIN_FORMS = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
