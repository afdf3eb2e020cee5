import { Controller, Get, Module, Param } from '@nestjs/common';
import { AddedIn, EnableQuery, Key, Property } from 'nestjs-versioned-odata';

class Book {
  @Key() id!: string;
  @Property() title!: string;
  @Property() author!: string;
  @Property({ type: 'Edm.Int32' }) @AddedIn('2.0') published!: number;
}

const BOOKS: Book[] = [
  { id: 'frankenstein', title: 'Frankenstein', author: 'Mary Shelley', published: 1818 },
  { id: 'middlemarch', title: 'Middlemarch', author: 'George Eliot', published: 1871 },
  { id: 'persuasion', title: 'Persuasion', author: 'Jane Austen', published: 1817 },
];

// It names no version, so it serves them all.
@Controller('api/books')
@EnableQuery({ type: Book, maxTop: 100 })
class BooksController {
  @Get()
  list(): Book[] {
    return BOOKS;
  }

  @Get(':id')
  find(@Param('id') id: string): Book | undefined {
    return BOOKS.find((book) => book.id === id);
  }
}

/** A plain controller that takes query options and answers with bare JSON. */
@Module({ controllers: [BooksController] })
export class BooksModule {}
