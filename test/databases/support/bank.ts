import { Body, Param, Query } from '@nestjs/common';
import {
  type Delta,
  EnableQuery,
  type ModelBuilder,
  ODataController,
  ODataModule,
  ODataRoute,
  type ODataServiceOptions,
  ODataTransaction,
} from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import {
  Column,
  type DataSource,
  Entity,
  type EntityManager,
  JoinColumn,
  ManyToOne,
  OneToMany,
  PrimaryColumn,
  PrimaryGeneratedColumn,
  type Relation,
} from 'typeorm';

@Entity()
export class Account {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
  @OneToMany(() => Entry, (entry) => entry.account) entries!: Entry[];
}

@Entity()
export class Entry {
  @PrimaryGeneratedColumn() id!: number;
  @Column() amount!: number;
  @Column('int', { nullable: true }) accountId!: number | null;
  @ManyToOne(() => Account, (account) => account.entries)
  @JoinColumn({ name: 'accountId' })
  account!: Relation<Account>;
}

@Entity()
export class Memo {
  @PrimaryColumn() code!: string;
}

export const BANK = [Account, Entry, Memo];

/** Runs in a handler after its write, if the request names it as `?then=`. */
export const steps: Record<string, (manager: EntityManager) => Promise<unknown>> = {
  fail: () => Promise.reject(new Error('Failed on purpose.')),
};

export function bankModel(builder: ModelBuilder): void {
  builder.entitySet('Accounts', Account);
  builder.entitySet('Entries', Entry);
  builder.entitySet('Memos', Memo);
}

/** An app with handlers of its own. Those of accounts join the transaction, and that of memos does not. */
export function bankApp(dataSource: DataSource, options: Partial<ODataServiceOptions> = {}) {
  @ODataController()
  class AccountsController {
    @EnableQuery()
    get() {
      return dataSource.getRepository(Account);
    }

    @ODataRoute()
    async post(
      @Body() account: Account,
      @ODataTransaction() manager: EntityManager,
      @Query('then') then = '',
    ) {
      const saved = await manager.save(Account, account);
      await steps[then]?.(manager);
      return saved;
    }

    @ODataRoute()
    async patch(
      @Param('key') id: number,
      @Body() delta: Delta<Account>,
      @ODataTransaction() manager: EntityManager,
    ) {
      await manager.update(Account, id, { name: delta.changes.name });
    }

    @ODataRoute()
    postToEntries(
      @Param('key') accountId: number,
      @Body() entry: Entry,
      @ODataTransaction() manager: EntityManager,
    ) {
      return manager.save(Entry, { amount: entry.amount, accountId });
    }

    @ODataRoute()
    async delete(@Param('key') id: number) {
      await dataSource.getRepository(Account).delete(id);
    }
  }

  @ODataController()
  class EntriesController {
    @EnableQuery()
    get(@ODataTransaction() manager: EntityManager) {
      return manager.getRepository(Entry);
    }
  }

  @ODataController()
  class MemosController {
    @EnableQuery()
    get() {
      return dataSource.getRepository(Memo);
    }

    @ODataRoute()
    post(@Body() memo: Memo) {
      return dataSource.getRepository(Memo).save(memo);
    }
  }

  const service = { routePrefix: 'odata', model: bankModel, data: typeormData(dataSource), ...options };
  return {
    imports: [ODataModule.forRoot({ services: [service] })],
    controllers: [AccountsController, EntriesController, MemosController],
  };
}

export async function emptyBank({ manager }: DataSource): Promise<void> {
  for (const entity of [Entry, Account, Memo])
    await manager.createQueryBuilder().delete().from(entity).execute();
}

/** Account names, amounts and memo codes. */
export async function contentsOf({ manager }: DataSource): Promise<unknown[]> {
  return [
    ...(await manager.find(Account)).map(({ name }) => name).sort(),
    ...(await manager.find(Entry)).map(({ amount }) => amount).sort(),
    ...(await manager.find(Memo)).map(({ code }) => code).sort(),
  ];
}

/** A step that stops its handler in mid-transaction until it is let go. */
export function pause(): { reached: Promise<void>; resume: (outcome?: Promise<unknown>) => void } {
  let resume!: (outcome?: Promise<unknown>) => void;
  const resumed = new Promise((resolve) => (resume = resolve));
  const reached = new Promise<void>((resolve) => (steps.pause = () => (resolve(), resumed)));
  return { reached, resume };
}
