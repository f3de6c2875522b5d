// The tree that the rest of solfix sees. Names follow @solidity-parser/parser; mend.ts lists what differs.
import type { Range, TextFile } from './text.js';
import type { Token } from './tokens.js';

/** What every node has. */
interface Base<T extends string> extends Range {
  readonly type: T;
  readonly parent: Node | null;
  readonly file: SourceFile;
}

type Shape<T extends string, Fields = unknown> = Base<T> & Readonly<Fields>;

/** A node with no fields of its own, for each of some types. */
type Plain<T extends string> = T extends unknown ? Base<T> : never;

export type Visibility = 'default' | 'external' | 'public' | 'internal' | 'private';
export type StateMutability = 'pure' | 'view' | 'payable' | 'nonpayable';
export type DataLocation = 'storage' | 'memory' | 'calldata';

export interface SourceUnit extends Base<'SourceUnit'> {
  readonly members: Node[];
}
export type PragmaDirective = Shape<'PragmaDirective', { name: string }>;
export interface ImportDirective extends Base<'ImportDirective'> {
  readonly path: string;
  readonly unitAlias: string | null;
  readonly symbolAliases: [name: string, alias: string | null][] | null;
}
export interface ContractDefinition extends Base<'ContractDefinition'> {
  readonly name: string;
  readonly kind: 'contract' | 'abstract' | 'interface' | 'library';
  readonly baseContracts: InheritanceSpecifier[];
  readonly members: Node[];
  readonly storageLayout?: Expression;
}
export interface InheritanceSpecifier extends Base<'InheritanceSpecifier'> {
  readonly baseName: UserDefinedTypeName;
  readonly arguments: Expression[];
}
export interface UsingForDeclaration extends Base<'UsingForDeclaration'> {
  readonly typeName: TypeName | null;
  readonly libraryName: string | null;
  readonly functions: string[];
  readonly operators: (string | null)[];
  readonly isGlobal: boolean;
}
export interface StructDefinition extends Base<'StructDefinition'> {
  readonly name: string;
  readonly members: VariableDeclaration[];
}
export interface EnumDefinition extends Base<'EnumDefinition'> {
  readonly name: string;
  readonly members: EnumValue[];
}
export type EnumValue = Shape<'EnumValue', { name: string }>;
export interface TypeDefinition extends Base<'TypeDefinition'> {
  readonly name: string;
  readonly definition: ElementaryTypeName;
}
export interface EventDefinition extends Base<'EventDefinition'> {
  readonly name: string;
  readonly parameters: VariableDeclaration[];
}
export interface CustomErrorDefinition extends Base<'CustomErrorDefinition'> {
  readonly name: string;
  readonly parameters: VariableDeclaration[];
}

interface CallableFields {
  readonly name: string;
  readonly parameters: VariableDeclaration[];
  readonly returnParameters: VariableDeclaration[];
  readonly modifiers: ModifierInvocation[];
  readonly isVirtual: boolean;
  /** Unlike `body`, this never makes the parser run. */
  readonly isImplemented: boolean;
  /** Parsed when first read. */
  readonly body: Block | null;
}
export interface FunctionDefinition extends Base<'FunctionDefinition'>, CallableFields {
  readonly kind: 'function' | 'constructor' | 'fallback' | 'receive';
  readonly visibility: Visibility;
  readonly stateMutability: StateMutability;
}
export interface ModifierDefinition extends Base<'ModifierDefinition'>, CallableFields {}
export interface ModifierInvocation extends Base<'ModifierInvocation'> {
  readonly name: string;
  /** Written `Base.name`, which is never resolved. */
  readonly isQualified: boolean;
  readonly arguments: Expression[];
}
/** A state variable, file-level constant, parameter, local or struct field: its parent says which. */
export interface VariableDeclaration extends Base<'VariableDeclaration'> {
  /** Empty for an unnamed parameter. */
  readonly name: string;
  /** Null for `var`. */
  readonly typeName: TypeName | null;
  readonly storageLocation: DataLocation | null;
  readonly visibility: Visibility;
  readonly mutability: 'mutable' | 'constant' | 'immutable' | 'transient';
  /** A local's value belongs to its `VariableDeclarationStatement`. */
  readonly initialValue: Expression | null;
}

export type ElementaryTypeName = Shape<'ElementaryTypeName', { name: string; stateMutability: string | null }>;
export type UserDefinedTypeName = Shape<'UserDefinedTypeName', { namePath: string }>;
export interface ArrayTypeName extends Base<'ArrayTypeName'> {
  readonly baseTypeName: TypeName;
  readonly length: Expression | null;
}
export interface Mapping extends Base<'Mapping'> {
  readonly keyType: TypeName;
  readonly valueType: TypeName;
}
export interface FunctionTypeName extends Base<'FunctionTypeName'> {
  readonly parameterTypes: VariableDeclaration[];
  readonly returnTypes: VariableDeclaration[];
  readonly visibility: Visibility;
  readonly stateMutability: StateMutability;
}

export interface Block extends Base<'Block'> {
  readonly statements: Statement[];
}
export interface UncheckedStatement extends Base<'UncheckedStatement'> {
  readonly block: Block;
}
export interface ExpressionStatement extends Base<'ExpressionStatement'> {
  readonly expression: Expression;
}
export interface VariableDeclarationStatement extends Base<'VariableDeclarationStatement'> {
  readonly variables: (VariableDeclaration | null)[];
  readonly initialValue: Expression | null;
}
export interface IfStatement extends Base<'IfStatement'> {
  readonly condition: Expression;
  readonly trueBody: Statement;
  readonly falseBody: Statement | null;
}
interface LoopFields {
  readonly condition: Expression | null;
  readonly body: Statement;
}
export interface ForStatement extends Base<'ForStatement'>, LoopFields {
  readonly init: Statement | null;
  readonly step: Expression | null;
}
export interface WhileStatement extends Base<'WhileStatement'>, LoopFields {}
export interface DoWhileStatement extends Base<'DoWhileStatement'>, LoopFields {}
export interface TryStatement extends Base<'TryStatement'> {
  readonly expression: Expression;
  readonly returnParameters: VariableDeclaration[];
  readonly body: Block;
  readonly catchClauses: CatchClause[];
}
export interface CatchClause extends Base<'CatchClause'> {
  readonly kind: 'Error' | 'Panic' | null;
  readonly parameters: VariableDeclaration[];
  readonly body: Block;
}
export interface ReturnStatement extends Base<'ReturnStatement'> {
  readonly expression: Expression | null;
}
export interface EmitStatement extends Base<'EmitStatement'> {
  readonly eventCall: FunctionCall;
}
export interface RevertStatement extends Base<'RevertStatement'> {
  readonly revertCall: FunctionCall;
}
export interface InlineAssemblyStatement extends Base<'InlineAssemblyStatement'> {
  readonly body: Node;
}

export type Identifier = Shape<'Identifier', { name: string }>;
export type BooleanLiteral = Shape<'BooleanLiteral', { value: boolean }>;
export type NumberLiteral = Shape<'NumberLiteral', { number: string; subdenomination: string | null }>;
/** A string or `hex""` literal. `value` is its bytes read as UTF-8. */
export type StringLiteral = Shape<'StringLiteral', { value: string; bytes: Uint8Array }>;
interface OperationFields {
  readonly operator: string;
  readonly left: Expression;
  readonly right: Expression;
}
export interface BinaryOperation extends Base<'BinaryOperation'>, OperationFields {}
export interface Assignment extends Base<'Assignment'>, OperationFields {}
export interface UnaryOperation extends Base<'UnaryOperation'> {
  readonly operator: string;
  readonly subExpression: Expression;
  readonly isPrefix: boolean;
}
export interface Conditional extends Base<'Conditional'> {
  readonly condition: Expression;
  readonly trueExpression: Expression;
  readonly falseExpression: Expression;
}
export interface MemberAccess extends Base<'MemberAccess'> {
  readonly expression: Expression;
  readonly memberName: string;
}
export interface IndexAccess extends Base<'IndexAccess'> {
  readonly base: Expression;
  readonly index: Expression;
}
export interface IndexRangeAccess extends Base<'IndexRangeAccess'> {
  readonly base: Expression;
  readonly indexStart?: Expression;
  readonly indexEnd?: Expression;
}
export interface FunctionCall extends Base<'FunctionCall'> {
  readonly expression: Expression;
  readonly arguments: Expression[];
  /** The names in `f({a: 1})`; otherwise empty. */
  readonly names: string[];
}
/** A callee with call options: `f{value: 1}`. */
export interface NameValueExpression extends Base<'NameValueExpression'> {
  readonly expression: Expression;
  readonly arguments: Expression[];
  readonly names: string[];
}
export interface NewExpression extends Base<'NewExpression'> {
  readonly typeName: TypeName;
}
/** Parentheses, a tuple or an array literal. */
export interface TupleExpression extends Base<'TupleExpression'> {
  readonly components: (Expression | null)[];
  readonly isArray: boolean;
}

export type Callable = FunctionDefinition | ModifierDefinition;
export type Loop = ForStatement | WhileStatement | DoWhileStatement;
export type TypeName = ElementaryTypeName | UserDefinedTypeName | ArrayTypeName | Mapping | FunctionTypeName;

export type Expression =
  | Identifier
  | BooleanLiteral
  | NumberLiteral
  | StringLiteral
  | BinaryOperation
  | Assignment
  | UnaryOperation
  | Conditional
  | MemberAccess
  | IndexAccess
  | IndexRangeAccess
  | FunctionCall
  | NameValueExpression
  | NewExpression
  | TupleExpression
  | TypeName;

export type Statement =
  | Block
  | UncheckedStatement
  | ExpressionStatement
  | VariableDeclarationStatement
  | IfStatement
  | Loop
  | TryStatement
  | ReturnStatement
  | EmitStatement
  | RevertStatement
  | InlineAssemblyStatement
  | Plain<'BreakStatement' | 'ContinueStatement' | 'ThrowStatement'>;

/** Anything that a name can stand for. An import stands for itself in `import "x" as M`. */
export type Declaration =
  | ContractDefinition
  | StructDefinition
  | EnumDefinition
  | EnumValue
  | TypeDefinition
  | EventDefinition
  | CustomErrorDefinition
  | Callable
  | VariableDeclaration
  | ImportDirective;

export type Node =
  | SourceUnit
  | PragmaDirective
  | InheritanceSpecifier
  | UsingForDeclaration
  | ModifierInvocation
  | CatchClause
  | Declaration
  | Statement
  | Expression
  | AssemblyNode;

export type NodeType = Node['type'];
export type NodeOf<T extends NodeType> = Extract<Node, { type: T }>;

// Inline assembly. Its string and boolean literals are those of Solidity.

/** A name in assembly; `member` is the `slot` of `x.slot`. */
export type AssemblyIdentifier = Shape<'AssemblyIdentifier', { name: string; member: string | null }>;
export type AssemblyNumber = Shape<'AssemblyNumber', { value: bigint }>;
export interface AssemblyCall extends Base<'AssemblyCall'> {
  readonly functionName: string;
  readonly arguments: Node[];
}
export interface AssemblyAssignment extends Base<'AssemblyAssignment'> {
  readonly names: AssemblyIdentifier[];
  readonly expression: Node;
}
export interface AssemblyLocalDefinition extends Base<'AssemblyLocalDefinition'> {
  readonly names: string[];
  readonly expression: Node | null;
}
export interface AssemblyFunctionDefinition extends Base<'AssemblyFunctionDefinition'> {
  readonly name: string;
  readonly parameterNames: string[];
  readonly returnNames: string[];
  readonly body: AssemblyBlock;
}
export interface AssemblyBlock extends Base<'AssemblyBlock'> {
  readonly operations: Node[];
}
export interface AssemblyIf extends Base<'AssemblyIf'> {
  readonly condition: Node;
  readonly body: AssemblyBlock;
}
export interface AssemblyFor extends Base<'AssemblyFor'> {
  readonly pre: Node;
  readonly condition: Node;
  readonly post: Node;
  readonly body: AssemblyBlock;
}
export interface AssemblySwitch extends Base<'AssemblySwitch'> {
  readonly expression: Node;
  readonly cases: AssemblyCase[];
}
export interface AssemblyCase extends Base<'AssemblyCase'> {
  /** Null for `default`. */
  readonly value: Node | null;
  readonly block: AssemblyBlock;
}

type AssemblyNode =
  | AssemblyIdentifier
  | AssemblyNumber
  | AssemblyCall
  | AssemblyAssignment
  | AssemblyLocalDefinition
  | AssemblyFunctionDefinition
  | AssemblyBlock
  | AssemblyIf
  | AssemblyFor
  | AssemblySwitch
  | AssemblyCase
  | Plain<'AssemblyStackAssignment' | 'LabelDefinition' | 'Break' | 'Continue'>;

/** The value of an import or of a version pragma. */
export interface Directive extends Range {
  readonly value: string;
}

/** One Solidity file: its text and tokens, and a tree that is built as far as it is asked for. */
export interface SourceFile extends TextFile {
  readonly imports: Directive[];
  readonly versionPragmas: Directive[];
  readonly tokens: readonly Token[];
  readonly comments: readonly Token[];
  readonly unit: SourceUnit;
  readonly contracts: ContractDefinition[];
  /**
   * The nodes of the given types, in source order. With `hints`, a file or function body is parsed and searched only if
   * it holds one of them. A hint is a run of tokens with spaces between, such as `'+= 1'`. In a hint every zero is
   * spelled `0` and every empty string `""`.
   */
  find<T extends NodeType>(type: T | T[], hints?: readonly string[]): NodeOf<T>[];
  /** Whether the file holds any of these hints. */
  has(hints: readonly string[]): boolean;
  /** Whether the file uses `word` as a name or keyword. */
  mentions(word: string): boolean;
  tokensIn(range: Range): Token[];
  commentsIn(range: Range): Token[];
  tokenBefore(offset: number): Token | undefined;
  tokenAfter(offset: number): Token | undefined;
  /** The comments between `node` and the token before it. */
  commentsBefore(node: Range): Token[];
  /** Every node that overlaps `range`. Only the bodies that it touches are parsed. */
  nodesAt(range: Range): Node[];
}
